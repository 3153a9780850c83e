(** The model: unique decoding, Propositions 2 and 8, and the two mirror facts. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div bigop zify.
From Affixcodes Require Import spec.model theory.sequences.

Set Implicit Arguments.
Unset Strict Implicit.

(** ** Readouts of h strings *)

Lemma size_compose w : size (compose w) = length_of w.
Proof. by rewrite size_map size_iota. Qed.

Lemma part_compose w j : 0 < j <= length_of w -> part (compose w) j = masses w j.
Proof.
by case: j => //= j jn; rewrite /part (nth_map 0) ?size_iota // nth_iota.
Qed.

Lemma size_masses w j : size (masses w j) = 2 * size w.
Proof. by rewrite size_sort; elim: w => //= c w ->; rewrite mulnS. Qed.

Lemma perm_masses a b j : perm_eq (masses a j) (masses b j) = (masses a j == masses b j).
Proof.
apply/idP/eqP => [|-> //].
by apply: (sorted_eq leq_trans anti_leq); apply: (sort_sorted leq_total).
Qed.

Lemma distanceE w Y : distance (compose w) Y =
  count (fun j => ~~ perm_eq (masses w j) (part Y j)) (iota 1 (length_of w)).
Proof.
rewrite /distance size_filter size_compose; apply: eq_in_count => j.
by rewrite mem_iota => jn; rewrite part_compose.
Qed.

Lemma distance_compose a b : length_of a = length_of b ->
  distance (compose a) (compose b) =
  count (fun j => masses a j != masses b j) (iota 1 (length_of a)).
Proof.
move=> ab; rewrite distanceE; apply: eq_in_count => j; rewrite mem_iota ab => jn.
by rewrite part_compose // perm_masses.
Qed.

(** What one size adds to 2e + f. *)
Definition size_cost (sent received : seq nat) :=
  if size received != size sent then 1 else if perm_eq sent received then 0 else 2.

Lemma costE w Y : size Y = length_of w ->
  cost w Y = \sum_(j <- iota 1 (length_of w)) size_cost (masses w j) (part Y j).
Proof.
move=> Yn; rewrite /cost; have -> : erasures Y (size w) =
    count (fun j => size (part Y j) != 2 * size w) (iota 1 (length_of w)).
  by rewrite /erasures -{1}(mkseq_nth [::] Y) iota1 !count_map Yn.
apply: canLR (addnK _) _; rewrite distanceE !count_sum big_distrr -big_split.
apply: eq_bigr => j _ /=; rewrite /size_cost -(size_masses w j).
by case: ifP => [|_]; case: (boolP (perm_eq _ _)) => // /perm_size ->; rewrite eqxx.
Qed.

Lemma cost_le_distance w Y : cost w Y <= 2 * distance (compose w) Y.
Proof. exact: leq_subr. Qed.

Lemma distance_le_costs a b Y :
  size a = size b -> length_of a = length_of b -> size Y = length_of a ->
  2 * distance (compose a) (compose b) <= cost a Y + cost b Y.
Proof.
move=> h n Yn; rewrite !costE -?n // distanceE count_sum big_distrr -big_split.
apply: leq_sum_in => j; rewrite mem_iota n => jn /=; rewrite part_compose //.
rewrite /size_cost !size_masses h; case: (_ != _); first by case: (perm_eq _ _).
case: ifP => [/permPl ->|_]; last by case: (perm_eq _ _).
by rewrite perm_sym; case: (perm_eq _ _).
Qed.

Lemma same_shape h n a b :
  has_shape h n a -> has_shape h n b -> size a = size b /\ length_of a = length_of b.
Proof.
case/andP=> /eqP <- an /andP[/eqP ba bn]; split=> //.
by case: a b ba an bn => [|x a] [|y b] //= _ /andP[/eqP <- _] /andP[/eqP yx _].
Qed.

Theorem unique_decoding_holds : unique_decoding.
Proof.
move=> C h n t shape far a b Y Ca Cb Yn.
have [same_h same_n] := same_shape (shape a Ca) (shape b Cb).
have contract : cost a Y <= 2 * t -> cost b Y <= 2 * t -> a = b.
  case: (a =P b) => // /(far a b Ca Cb).
  by have := distance_le_costs same_h same_n Yn; lia.
split=> // aY bY; have := cost_le_distance a Y; have := cost_le_distance b Y.
by move=> *; apply: contract; lia.
Qed.

Lemma single_corrects (C : bits -> bool) n t :
  (forall c, C c -> size c = n) ->
  (forall a b, C a -> C b -> a <> b -> 2 * t < distance (M a) (M b)) -> corrects (single C) t.
Proof.
move=> Cn far; apply: (@unique_decoding_holds _ 1 n).
  by move=> _ [c /Cn cn ->]; rewrite /has_shape /= cn eqxx.
by move=> _ _ [a Ca ->] [b Cb ->] ab; rewrite addn1; apply: far => // eq_ab; rewrite eq_ab in ab.
Qed.

(** A test that finds the source's member again, and builds its codeword. *)
Lemma built_from_origin S (source : S -> bool) codeword (origin : bits -> S) :
  (forall x, source x -> origin (codeword x) = x) ->
  built_from source codeword (fun c => source (origin c) && (c == codeword (origin c))).
Proof.
move=> inverse c; split=> [/andP[member /eqP built]|[x member ->]]; first by exists (origin c).
by rewrite inverse // member eqxx.
Qed.

Lemma built_corrects S (source : S -> bool) codeword C n t :
  built_from source codeword C -> (forall x, source x -> size (codeword x) = n) ->
  (forall x y, source x -> source y -> x <> y ->
     2 * t < distance (M (codeword x)) (M (codeword y))) ->
  built_from source codeword C /\ corrects (single C) t.
Proof.
move=> built length far; split=> //.
apply: (@single_corrects _ n) => [c /built[x /length + ->] //|].
by move=> a b /built[x Sx ->] /built[y Sy ->] ab; apply: far => // xy; rewrite xy in ab.
Qed.

Lemma two_strings (C : bits -> bool) a b : [&& C a, C b & a != b] -> two_codewords (single C).
Proof.
case/and3P=> Ca Cb /eqP ab; exists [:: a], [:: b].
by split; [exists a | exists b | case].
Qed.

(** ** One string *)

Lemma masses1 c j : masses [:: c] j =
  [:: minn (prefix_weight c j) (suffix_weight c j); maxn (prefix_weight c j) (suffix_weight c j)].
Proof. by rewrite /masses /sort /=; case: leqP. Qed.

Lemma orderedP c :
  reflect (forall j, j <= (size c)./2 -> prefix_weight c j <= suffix_weight c j) (is_ordered c).
Proof.
apply: (iffP allP) => [ord [|j] jn|ord j]; rewrite ?prefix_weight0 //.
  by apply: ord; rewrite mem_iota.
by rewrite mem_iota => /andP[_ /ord].
Qed.

Theorem proposition_2_holds : proposition_2.
Proof.
move=> c j /orderedP ord jn; have := ord j; have := ord (size c - j).
by have := prefix_suffix c j; have := suffix_prefix c j; lia.
Qed.

Lemma masses_ordered c j : is_ordered c -> j <= size c ->
  masses [:: c] j = [:: prefix_weight c j; suffix_weight c j].
Proof. by move=> ord /(proposition_2_holds ord) le; rewrite masses1; congr [:: _; _]; lia. Qed.

Definition differ a b j := masses [:: a] j != masses [:: b] j.

Lemma differE a b j : differ a b j =
  ~~ ((prefix_weight a j == prefix_weight b j) && (suffix_weight a j == suffix_weight b j)
   || (prefix_weight a j == suffix_weight b j) && (suffix_weight a j == prefix_weight b j)).
Proof. by rewrite /differ !masses1 !eqseq_cons eqxx; lia. Qed.

Lemma distance1 a b n : size a = n -> size b = n ->
  distance (M a) (M b) = count (differ a b) (iota 1 n).
Proof. by move=> <- ba; rewrite distance_compose. Qed.

(** If symbol i of a component's word is a function of size f i, distances compare. *)
Lemma hamming_le_distance (T : eqType) (x0 : T) (f : nat -> nat) k (x y : seq T) a b :
  size x = k -> size y = k -> size a = size b -> injective f ->
  (forall i, i < k -> 0 < f i <= size a) ->
  (forall i, i < k -> ~~ differ a b (f i) -> nth x0 x i = nth x0 y i) ->
  hamming x y <= distance (M a) (M b).
Proof.
move=> xk yk ab f_inj range agree; rewrite (hammingE x0 xk yk) (distance1 erefl (esym ab)).
rewrite -!size_filter -(size_map f); apply: uniq_leq_size.
  by rewrite map_inj_uniq // filter_uniq // iota_uniq.
move=> j /mapP[i]; rewrite !mem_filter !mem_iota /= => /andP[xy ik] ->.
by rewrite range // andbT; apply: contraR xy => /(agree i ik) ->.
Qed.

Lemma parities_le_distance a b : is_ordered a -> is_ordered b -> size a = size b ->
  hamming (parities a) (parities b) <= distance (M a) (M b).
Proof.
move=> oa ob ab; apply: (@hamming_le_distance _ false succn (size a)) => //;
  rewrite ?size_parities //; first exact: succn_inj.
by move=> i ia; rewrite /differ !masses_ordered ?nth_parities -?ab // negbK => /eqP[-> _].
Qed.

Theorem proposition_8_holds : proposition_8.
Proof.
move=> c Y t ord Yn cY; rewrite -{1}(paritiesK c).
apply: leq_trans (hamming_differences _ _) _; rewrite leq_mul2l /=; apply: leq_trans cY.
rewrite (@hammingE _ false (size c)) ?size_parities ?size_map // distanceE iota1 count_map.
apply: sub_in_count => i; rewrite mem_iota /= => ic; apply: contra.
rewrite nth_parities // (nth_map [::]) ?Yn // /part /=.
move=> /(perm_sortP leq_total leq_trans anti_leq) <-.
by rewrite masses_ordered // /sort /= proposition_2_holds.
Qed.

(** ** Sizes j and n - j *)

Theorem mirror_identity_holds : mirror_identity.
Proof.
move=> c j lo hi _; rewrite !masses1 => -[<- <-].
have := prefix_suffix c j; have := suffix_prefix c j.
by split; [|congr [:: _; _]]; lia.
Qed.

Lemma sum_mirrored (f : nat -> nat) n :
  \sum_(j <- iota 0 n.+1) f j = \sum_(j <- iota 0 n./2.+1) (f j + (2 * j != n) * f (n - j)).
Proof.
rewrite big_split [X in iota 0 X](_ : _ = n./2.+1 + (n - n./2)); last by lia.
rewrite iotaD big_cat; congr addn.
rewrite [RHS](eq_bigr (fun j => if 2 * j != n then f (n - j) else 0)); last first.
  by move=> j _; case: (_ != _); rewrite ?mul1n.
rewrite -big_mkcond -[RHS]big_filter -(big_map (subn n) xpredT); apply/perm_big/uniq_perm.
- exact: iota_uniq.
- rewrite map_inj_in_uniq ?filter_uniq ?iota_uniq // => i j.
  by rewrite !mem_filter !mem_iota; lia.
move=> j; apply/idP/mapP => [jn|[i]]; last by rewrite mem_filter !mem_iota; lia.
by exists (n - j); move: jn; rewrite ?mem_filter !mem_iota; lia.
Qed.

Section Pair.
Variables (a b : bits) (n : nat).
Hypotheses (an : size a = n) (bn : size b = n).

Lemma differ0 : differ a b 0 = false.
Proof. by rewrite differE !suffix_weightE !prefix_weight0. Qed.

Lemma distance_mirrored : distance (M a) (M b) =
  \sum_(j <- iota 0 n./2.+1) (differ a b j + (2 * j != n) * differ a b (n - j)).
Proof. by rewrite -(sum_mirrored (differ a b)) big_cons differ0 (distance1 an bn) count_sum. Qed.

Lemma differ_mirrored j :
  if wt a == wt b then differ a b (n - j) == differ a b j else differ a b j || differ a b (n - j).
Proof.
have := prefix_suffix a j; have := suffix_prefix a j.
have := prefix_suffix b j; have := suffix_prefix b j.
by rewrite an bn !differE; case: ifP; lia.
Qed.

Lemma different_weights : wt a <> wt b -> n./2 < distance (M a) (M b).
Proof.
move=> /eqP/negbTE ab; rewrite distance_mirrored -{1}(size_iota 0 n./2.+1) -sum1_size.
apply: leq_sum => j _; have := differ_mirrored j; rewrite ab.
by case: eqP => [mid|_]; [have -> : n - j = j by lia|]; lia.
Qed.

Lemma equal_weights : wt a = wt b ->
  distance (M a) (M b) + count (fun j => (2 * j == n) && differ a b j) (iota 1 n./2)
  = 2 * count (differ a b) (iota 1 n./2).
Proof.
move=> /eqP ab; have mirror j : differ a b (n - j) = differ a b j.
  by have := differ_mirrored j; rewrite ab => /eqP.
rewrite distance_mirrored big_cons mirror differ0 !muln0 !add0n !count_sum big_distrr.
rewrite -big_split.
by apply: eq_bigr => j _ /=; rewrite mirror; lia.
Qed.

End Pair.

Lemma one_middle n (q : pred nat) k : count (fun j => (2 * j == n) && q j) (iota 1 k) <= 1.
Proof.
apply: leq_trans (_ : count_mem n./2 (iota 1 k) <= 1); first by apply: sub_count => j /=; lia.
by rewrite count_uniq_mem ?iota_uniq ?leq_b1.
Qed.

Theorem mirror_distance_holds : mirror_distance.
Proof.
move=> a b n an bn sizes D; split; first by rewrite addn1; apply: different_weights.
have low (q : pred nat) : (forall j, q j -> 2 * j <= n) ->
    count q sizes = count (fun j => q j && differ a b j) (iota 1 n./2).
  move=> small; rewrite count_filter size_compose /length_of /= an.
  rewrite {1}(_ : n = n./2 + (n - n./2)) ?iotaD ?count_cat; last by lia.
  rewrite [X in _ + X](@eq_in_count _ _ pred0) ?count_pred0 ?addn0; last first.
    by move=> j; rewrite mem_iota /=; have := small j; case: (q j) => //; lia.
  apply: eq_in_count => j; rewrite mem_iota => jn /=.
  by rewrite !part_compose /length_of /= ?perm_masses //; lia.
move=> /(equal_weights an bn); rewrite /D has_count !low //; last by move=> j /eqP ->.
rewrite [in X in _ -> _ = X - _](@eq_in_count _ _ (differ a b)).
  have := one_middle n (differ a b) n./2.
  by move: (count _ _) (count _ _) => middle total; lia.
by move=> j; rewrite mem_iota; lia.
Qed.

(** ** Instances *)

Theorem unique_decoding_instance_holds : unique_decoding_instance.
Proof.
split; last by exists [:: nseq 5 false], [:: nseq 5 true]; split; [left | right |].
by apply: (@unique_decoding_holds _ 1 5) => [w [] ->|a b [] -> [] ->].
Qed.

Theorem proposition_2_instance_holds : proposition_2_instance.
Proof. exact: (@proposition_2_holds (map odd [:: 0; 1; 0; 1; 0; 1]) 4 isT isT). Qed.

Theorem proposition_8_instance_holds : proposition_8_instance.
Proof. by split; first apply: proposition_8_holds. Qed.

Theorem mirror_identity_instance_holds : mirror_identity_instance.
Proof. exact: (@mirror_identity_holds (map odd [:: 0; 0; 1; 0; 1; 1]) 2 0 2 isT erefl). Qed.

Theorem mirror_distance_instance_holds : mirror_distance_instance.
Proof.
split; first by apply: (@mirror_distance_holds _ _ 6 _ _).1.
by apply: etrans ((@mirror_distance_holds _ _ 6 _ _).2 _) _.
Qed.
