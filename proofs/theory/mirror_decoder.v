(** The decoder of [mirror]: the vote finds the weight, and one of the two trials the symbols. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div bigop zify.
From Affixcodes Require Import spec.model spec.components spec.mirror.
From Affixcodes Require Import theory.sequences theory.model theory.mirror.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma ohead_filter (T : eqType) (q : pred T) s x :
  x \in s -> q x -> {in s, forall y, q y -> y = x} -> ohead (filter q s) = Some x.
Proof.
move=> sx qx only; have : x \in filter q s by rewrite mem_filter qx.
case found: (filter q s) => [|y r] //= _; have := mem_head y r.
by rewrite -found mem_filter => /andP[qy /only <-].
Qed.

Lemma majority s W : count (predC1 W) s < count_mem W s -> most_common s = Some W.
Proof.
move=> most; have Ws : W \in s by rewrite -has_pred1 has_count (leq_ltn_trans _ most).
have fewer v : v != W -> count_mem v s < count_mem W s.
  by move=> vW; apply: leq_ltn_trans most; apply: sub_count => u /eqP ->.
apply: ohead_filter => // [|v _ /allP/(_ W)]; last rewrite mem_undup => /(_ Ws).
  by apply/allP => v _; have [->|/fewer/ltnW] := eqVneq v W.
by apply: contraTeq => /fewer; rewrite ltnNge.
Qed.

Lemma word_cost_far x x' y : size x = size y -> size x' = size y ->
  2 * hamming x x' <= word_cost x y + word_cost x' y.
Proof.
elim: y x x' => [|b y IH] [|a x] [|a' x'] // [xy] [x'y].
rewrite hamming_cons /word_cost /= addnACA mulnDr leq_add ?IH //.
by case: b => [s|] /=; [case: (s =P a) => [->|_]|]; case: (_ == _).
Qed.

Lemma search_decodes B d : has_distance B d -> decodes_within B d (decode_by_search B d).
Proof.
have messages u k : (u \in strings_over gf4_symbols k) = (size u == k).
  by apply: mem_strings_over => -[[] []].
move=> [length far] u y uk yn near; apply: ohead_filter => //.
  by rewrite map_f // messages uk.
move=> x /mapP[v]; rewrite messages => /eqP vk -> also_near.
have [-> //|/(far _ _ vk uk) apart] := v =P u.
have := @word_cost_far (encode B v) (encode B u) y; rewrite !length // yn => /(_ erefl erefl).
move=> /(leq_trans (leq_mul (leqnn 2) apart)) /leq_ltn_trans/(_ (leq_add also_near (ltnW near))).
by rewrite addnn -mul2n ltnn.
Qed.

(** What a size holds, by what it adds to 2e + f. *)
Variant received (P S : nat) : seq nat -> nat -> Prop :=
  | Right : received P S [:: P; S] 0
  | Wrong lo hi : received P S [:: lo; hi] 2
  | Empty : received P S [::] 1
  | Short a : received P S [:: a] 1
  | Long a b c s : received P S [:: a, b, c & s] 1.

Section Readout.
Variables (n t : nat) (c : bits) (Y : readout).
Hypotheses (cn : size c = n) (Yn : size Y = n) (ord : is_ordered c).
Hypothesis budget : cost [:: c] Y <= 2 * t.

Let charge j := if j is 0 then 0 else size_cost (masses [:: c] j) (part Y j).
Let pair_charge j := charge j + (2 * j != n) * charge (n - j).

Lemma pair_budget : \sum_(j <- iota 0 n./2.+1) pair_charge j <= 2 * t.
Proof.
apply: leq_trans budget; rewrite -(sum_mirrored charge) costE /length_of /= ?cn // big_cons.
by apply: leq_sum_in => -[].
Qed.

Lemma receivedP j : j <= n ->
  received (prefix_weight c j) (suffix_weight c j) (sorted_part Y j) (charge j).
Proof.
case: j => [_|j jn]; first by rewrite suffix_weightE !prefix_weight0; constructor.
rewrite /charge /size_cost /sorted_part size_masses -(size_sort leq (part Y _)).
rewrite -(permPr (permEl (perm_sort leq (part Y _)))).
have := sort_sorted leq_total (part Y j.+1).
case: (sort _ _) => [|lo [|hi [|? ?]]]; try constructor.
move=> sorted_Y; rewrite [size _ != _]/=; case: ifP => [same|_]; last by constructor.
rewrite -(sorted_eq leq_trans anti_leq (sort_sorted leq_total _) sorted_Y same) -/(masses _ _).
by rewrite masses_ordered ?cn //; constructor.
Qed.

(** A wrong vote costs 2, and an abstention 1. *)
Lemma vote_charge j : j <= n./2 ->
  1 + oapp (predC1 (wt c)) false (vote Y j) <= oapp (pred1 (wt c)) false (vote Y j) + pair_charge j.
Proof.
move=> half; have jn : j <= n by lia.
have := prefix_suffix c j; have := suffix_prefix c j; rewrite /vote /pair_charge cn Yn.
have [middle|_] := 2 * j =P n.
  have -> : n - j = j by lia.
  by case: (receivedP jn) => *; rewrite /= ?ifT /=; lia.
case: (receivedP jn) => [|lo hi|||]; case: (receivedP (leq_subr j n)) => * //=;
  by case: ifP => /=; lia.
Qed.

Lemma vote_right : 4 * t <= n -> vote_weight Y = Some (wt c).
Proof.
move=> tn; apply: majority; rewrite Yn.
have votes (q : pred nat) s : count q (pmap (vote Y) s) = \sum_(j <- s) oapp q false (vote Y j).
  by elim: s => [|j s IH]; rewrite ?big_nil // big_cons -IH /=; case: (vote Y j).
have in_range j : j \in iota 0 n./2.+1 -> j <= n./2 by rewrite mem_iota.
have := leq_sum_in (fun j range => vote_charge (in_range j range)).
rewrite big_split [X in _ <= X -> _]big_split sum1_size size_iota -!votes; have := pair_budget.
by move: (count _ _) (count _ _) (\sum_(_ <- _) _) => wrong right total /=; lia.
Qed.

Let guess needed j := merged needed (copies Y (wt c) j).
Let symbol j := (odd (prefix_weight c j), odd (suffix_weight c j)).

(** The table of docs/mirror.md: size n/2 costs at most 1 less than its entry. *)
Lemma guess_charge j : j <= n ->
  symbol_cost (symbol j) (guess 1 j) + symbol_cost (symbol j) (guess 2 j)
  <= pair_charge j + (2 * j == n).
Proof.
move=> jn; rewrite /guess /copies /pair_charge Yn.
have reflected :
    (odd (wt c + suffix_weight c (n - j)), odd (wt c + prefix_weight c (n - j))) = symbol j.
  by have := prefix_suffix c j; have := suffix_prefix c j; rewrite cn => *; congr (_, _); lia.
case: (2 * j == n); case: (receivedP jn) => [|? ?||?|? ? ? ?];
  case: (receivedP (leq_subr j n)) => [|? ?||?|? ? ? ?];
  rewrite ?reflected -/(symbol j) /merged /= ?andbT ?eqxx //=;
  by do ![case: eqP => //= ?]; congruence.
Qed.

Lemma one_trial_fits : exists2 needed, needed \in [:: 1; 2] &
  word_cost (symbols c) [seq guess needed j | j <- iota 1 n./2] < t + 1.
Proof.
pose total needed := word_cost (symbols c) [seq guess needed j | j <- iota 1 n./2].
suff : total 1 + total 2 <= 2 * t + 1.
  by have [|? ?] := ltnP (total 1) (t + 1); [exists 1 | exists 2; rewrite // -/(total 2); lia].
rewrite /total /word_cost /symbols cn !zip_map -!map_comp !sumnE !big_map -big_split.
apply: leq_trans (leq_sum_in (g := fun j => pair_charge j + (2 * j == n)) _) _.
  by move=> j; rewrite mem_iota => jn; apply: guess_charge; lia.
rewrite big_split leq_add //.
  by apply: leq_trans pair_budget; rewrite big_cons leq_addl.
rewrite -count_sum; apply: leq_trans (one_middle n predT n./2).
by apply: sub_count => j ->.
Qed.

End Readout.

Lemma trial_sound n t B decode Y W needed c :
  trial n t B decode Y W needed = Some c -> in_mirror n B c /\ cost [:: c] Y <= 2 * t.
Proof. by rewrite /trial; case: (decode _) => // x; case: ifP => // /andP + [<-]. Qed.

Theorem mirror_decoder_any_holds : mirror_decoder_any.
Proof.
move=> n t B params; have [tn length _ far] := params; split; first exact: search_decodes.
move=> decode Y c decodes Yn; rewrite /mirror_decode; split=> [|[member budget]].
  case: (vote_weight Y) => // W.
  case first: (trial _ _ _ _ _ _ 1) => [c'|]; last exact: trial_sound.
  by case=> <-; apply: trial_sound first.
have [cn ord [u uk cu]] := in_mirrorP params member; rewrite (vote_right cn Yn ord budget tn).
have [needed either fits] := one_trial_fits cn Yn ord budget.
have found : trial n t B decode Y (wt c) needed = Some c.
  rewrite /trial (decodes u) -?cu ?size_map ?size_iota //.
  by have /= := from_weight c; rewrite cn => ->; rewrite member budget.
case first: (trial _ _ _ _ _ _ 1) => [c'|]; last first.
  by move: either found; rewrite !inE => /orP[] /eqP ->; rewrite ?first.
have [member' budget'] := trial_sound first.
have [|||_ /(_ budget budget') [->]] // := @mirror_corrects n t B params [:: c] [:: c'] Y.
- by exists c.
- by exists c'.
by rewrite Yn.
Qed.
