(** The codewords of [mirror] are ordered, and at distance 2t + 1. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div zify.
From Affixcodes Require Import spec.model spec.components spec.mirror.
From Affixcodes Require Import theory.sequences theory.model theory.components.

Set Implicit Arguments.
Unset Strict Implicit.

(** ** Symbols *)

Lemma size_symbols c : size (symbols c) = (size c)./2.
Proof. by rewrite size_map size_iota. Qed.

Lemma take_symbols c k : k <= (size c)./2 ->
  take k (symbols c) = zip (parities (take k c)) (parities (take k (rev c))).
Proof.
move=> kn; rewrite -map_take take_iota (minn_idPl kn) /parities /prefix_weights.
rewrite !size_takel ?size_rev -?map_comp ?zip_map; try lia.
apply/eq_in_map => j; rewrite mem_iota => /andP[_ jk] /=.
by rewrite !prefix_weight_take.
Qed.

(** The first k symbols give the outer k bits. *)
Lemma from_symbols_take c k middle : k <= (size c)./2 ->
  from_symbols (take k (symbols c)) middle = take k c ++ middle ++ rev (take k (rev c)).
Proof.
move=> kn; have same : size (take k c) = size (take k (rev c)) by rewrite !size_take size_rev.
by rewrite take_symbols // /from_symbols unzip1_zip ?unzip2_zip ?paritiesK // !size_parities same.
Qed.

Definition middle_of (c : bits) := take (odd (size c)) (drop (size c)./2 c).

Lemma size_middle c : size (middle_of c) = odd (size c).
Proof. by rewrite size_takel // size_drop; lia. Qed.

Lemma symbolsK c : from_symbols (symbols c) (middle_of c) = c.
Proof.
rewrite -[symbols c]take_size size_symbols from_symbols_take // take_rev revK catA -takeD.
by rewrite (_ : size c - _ = (size c)./2 + odd (size c)) ?cat_take_drop //; lia.
Qed.

Lemma size_from_symbols x middle : size (from_symbols x middle) = 2 * size x + size middle.
Proof. by rewrite !size_cat size_rev !size_differences !size_map /gf4; lia. Qed.

Lemma from_symbolsK x middle : size middle <= 1 -> symbols (from_symbols x middle) = x.
Proof.
move=> short; have half : (size (from_symbols x middle))./2 = size x.
  by rewrite size_from_symbols; lia.
rewrite -[LHS]take_size size_symbols take_symbols // half !rev_cat revK -catA.
by rewrite !take_size_cat ?size_differences ?size_map // !differencesK zip_unzip.
Qed.

(** The weight gives the middle bit. *)
Lemma from_weight c : let x := symbols c in
  from_symbols x (nseq (odd (size c)) (odd (wt c + wt (from_symbols x [::])))) = c.
Proof.
move=> x; rewrite -[RHS]symbolsK -(size_middle c); congr from_symbols.
rewrite -{2}(symbolsK c) -/x !wt_cat; move: (size_middle c).
by case: (middle_of c) (odd _) => [|b [|? ?]] [] //= _; congr [:: _]; lia.
Qed.

Theorem mirror_reduction_holds : mirror_reduction.
Proof.
move=> a b ab oa ob weights; have := equal_weights erefl (esym ab) weights.
have := one_middle (size a) (differ a b) (size a)./2.
suff : hamming (symbols a) (symbols b) <= count (differ a b) (iota 1 (size a)./2).
  by move: (count _ _) (count _ _) => total middle; lia.
rewrite /hamming /symbols -ab zip_map count_map.
apply: sub_in_count => j; rewrite mem_iota => jn /=.
by apply: contra; rewrite !masses_ordered //; [case/eqP=> -> -> | lia | lia].
Qed.

(** ** The code *)

Section Construction.
Variables (n t : nat) (B : component gf4).
Hypothesis params : mirror_params n t B.
Local Notation k := (dimension B).

Let length : block_length B = n./2. Proof. by case: params. Qed.
Let systematic : is_systematic B. Proof. by case: params. Qed.
Let far : has_distance B (t + 1). Proof. by case: params. Qed.
Let half : n./2 = k + checks B.
Proof. by rewrite -length (block_length_split systematic far (false, false)). Qed.

Section Codeword.
Variables outer middle : bits.
Hypothesis source : mirror_source n B (outer, middle).
Local Notation c := (mirror_codeword B (outer, middle)).

Let outer_size : size outer = 2 * k. Proof. by case/and3P: source => /andP[/eqP]. Qed.
Let middle_size : size middle = odd n. Proof. by case/and3P: source => _ _ /eqP. Qed.

Lemma size_outer_symbols : size (symbols outer) = k.
Proof. by rewrite size_symbols outer_size; lia. Qed.

Lemma size_mirror : size c = n.
Proof. by rewrite size_from_symbols far.1 ?size_outer_symbols //= length middle_size; lia. Qed.

Lemma mirror_symbols : symbols c = encode B (symbols outer).
Proof. by rewrite from_symbolsK //= middle_size leq_b1. Qed.

Lemma mirror_outer : take k c ++ rev (take k (rev c)) = outer.
Proof.
rewrite -(@from_symbols_take c k [::]) ?size_mirror ?half ?leq_addr //.
rewrite mirror_symbols systematic ?size_outer_symbols // -[RHS]symbolsK.
by rewrite /middle_of outer_size oddM take0.
Qed.

Lemma mirror_middle : take (odd n) (drop n./2 c) = middle.
Proof.
rewrite drop_size_cat ?take_size_cat // size_differences size_map.
by rewrite far.1 ?size_outer_symbols.
Qed.

(** Each of the r check steps lowers the walk by at most 1. *)
Lemma mirror_ordered : is_ordered c.
Proof.
have kn : k <= n by lia.
have ends j : j <= k ->
    (prefix_weight outer j = prefix_weight c j) * (suffix_weight outer j = suffix_weight c j).
  move=> jk; have := mirror_outer; have := size_mirror; move: c => s sn <-.
  rewrite suffix_weightE rev_cat revK.
  rewrite !prefix_weight_catl ?size_takel ?size_rev ?sn //.
  by rewrite !prefix_weight_take.
case/and3P: source => /andP[_ /orderedP walk] + _; rewrite !ends // => height.
apply/orderedP => j; rewrite size_mirror half => jn; have [jk|/ltnW kj] := leqP j k.
  by rewrite -!ends // walk // outer_size; lia.
have := prefix_weight_step c kj; have := prefix_weight_step (rev c) kj.
by rewrite -!suffix_weightE; lia.
Qed.

End Codeword.

Lemma mirror_built : built_from (mirror_source n B) (mirror_codeword B) (in_mirror n B).
Proof.
by apply: built_from_origin => -[outer middle] source; rewrite mirror_outer // mirror_middle.
Qed.

Lemma in_mirrorP c : in_mirror n B c ->
  [/\ size c = n, is_ordered c & exists2 u, size u = k & symbols c = encode B u].
Proof.
case/mirror_built=> -[outer middle] source ->.
split; [exact: size_mirror | exact: mirror_ordered |].
by exists (symbols outer); [apply: size_outer_symbols source | apply: mirror_symbols].
Qed.

Lemma mirror_corrects : corrects (single (in_mirror n B)) t.
Proof.
apply: (@single_corrects _ n) => [c /in_mirrorP[] //|a b].
move=> /in_mirrorP[an oa [u uk au]] /in_mirrorP[bn ob [v vk bv]] distinct.
have [weights|/(different_weights an bn)] := wt a =P wt b; last by case: params; lia.
have uv : u <> v.
  by move=> same; apply: distinct; rewrite -(from_weight a) au same -bv an -bn weights from_weight.
have := mirror_reduction_holds (etrans an (esym bn)) oa ob weights.
by rewrite au bv; have := far.2 u v uk vk uv; move: (hamming _ _) => D; lia.
Qed.

End Construction.

Theorem mirror_order_holds : mirror_order.
Proof. by move=> n t B c params /(in_mirrorP params)[]. Qed.

Theorem mirror_theorem_holds : mirror_theorem.
Proof.
move=> n t; split=> [B params|B tn room].
  by split; [apply: mirror_built params | apply: mirror_corrects].
have [first_root eq_B] : exists first_root, B = bch4_for_length n./2 (t + 1) first_root.
  by rewrite /B /mirror_component; case: ifP; [exists 0 | exists 1].
by have := @bch4_for_length_good n./2 (t + 1) first_root; rewrite -eq_B; case=> //; lia.
Qed.

Theorem mirror_theorem_instance_holds : mirror_theorem_instance.
Proof.
have [any on_bch] := mirror_theorem_holds 14 2.
have params : mirror_params 14 2 (mirror_component 14 2) by apply: on_bch; vm_compute.
split; [exact: params | exact: (any _ params).2 |].
pose codeword zeros :=
  mirror_codeword (mirror_component 14 2) (nseq zeros false ++ nseq (8 - zeros) true, [::]).
by apply: (@two_strings _ (codeword 3) (codeword 4)); vm_compute.
Qed.

Theorem mirror_order_instance_holds : mirror_order_instance.
Proof.
have [params _ two] := mirror_theorem_instance_holds.
by split; [move=> c; apply: mirror_order_holds params | exact: two].
Qed.

Theorem mirror_reduction_instance_holds : mirror_reduction_instance.
Proof.
by split; first apply: mirror_reduction_holds.
Qed.
