(** Words of h strings whose 2h half-strings never cross. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div zify.
From Affixcodes Require Import spec.model spec.interleaved theory.sequences theory.model.

Set Implicit Arguments.
Unset Strict Implicit.

(** ** Prefix weights *)

Lemma prefix_weight_nseq n b l : prefix_weight (nseq n b) l = b * minn l n.
Proof.
elim: n l => [|n IH] [|l]; rewrite ?muln0 //.
by rewrite prefix_weight_cons IH minnSS mulnS.
Qed.

(** Zeros, then ones: the short strings of phi, and the headers of lanes. *)
Lemma prefix_weight_ramp n ones l : ones <= n ->
  prefix_weight (nseq (n - ones) false ++ nseq ones true) l = minn l n - (n - ones).
Proof. by rewrite prefix_weight_cat !prefix_weight_nseq size_nseq /=; lia. Qed.

Lemma lighter_wt a b : (forall l, prefix_weight a l <= prefix_weight b l) -> wt a <= wt b.
Proof. by move/(_ (size a + size b)); rewrite !prefix_weight_all ?leq_addr ?leq_addl. Qed.

(** ** Counting *)

Lemma sorted_mkseq f n : (forall s, s.+1 < n -> f s <= f s.+1) -> sorted leq (mkseq f n).
Proof.
move=> rises; apply/(sortedP 0) => s; rewrite size_mkseq => lt_sn.
by rewrite !nth_mkseq ?rises // ltnW.
Qed.

Lemma mkseq_inj (f g : nat -> nat) n s : mkseq f n = mkseq g n -> s < n -> f s = g s.
Proof. by move=> same lt_sn; rewrite -(nth_mkseq 0 f lt_sn) same nth_mkseq. Qed.

(** Places that each point to a bad size of their own are no more than the bad sizes. *)
Lemma count_injection (p q : pred nat) m n (f : nat -> nat) : injective f ->
  (forall i, i < m -> p i -> (0 < f i <= n) && q (f i)) ->
  count p (iota 0 m) <= count q (iota 1 n).
Proof.
move=> f_inj points; rewrite -!size_filter -(size_map f); apply: uniq_leq_size.
  by rewrite map_inj_uniq ?filter_uniq ?iota_uniq.
move=> l /mapP[i]; rewrite !mem_filter !mem_iota => /and3P[p_i _ lt_im] ->.
by case/andP: (points i lt_im p_i) => range ->.
Qed.

Lemma count_from_both_ends (p : pred nat) k :
  count p (iota 0 k) <=
  count p (iota 0 k./2) + count (fun j => p (k - j.+1)) (iota 0 k./2) + odd k.
Proof.
have back m : m <= k -> count (fun j => p (k - j.+1)) (iota 0 m) = count p (iota (k - m) m).
  elim: m => [|m IH] // lt_m; rewrite -{1}addn1 iotaD count_cat IH ?(ltnW lt_m) //=.
  by rewrite add0n subnSK // addn0 addnC.
rewrite back; last by lia.
rewrite {1}(_ : k = k./2 + odd k + k./2) ?iotaD ?count_cat ?add0n; last by lia.
rewrite (_ : k - k./2 = k./2 + odd k); last by lia.
by rewrite addnAC leq_add2l (leq_trans (count_size _ _)) ?size_iota.
Qed.

(** ** Shapes and sides *)

Lemma shape_size h n c : has_shape h n c -> size c = h.
Proof. by case/andP => /eqP. Qed.

Lemma shape_nth h n c i : has_shape h n c -> i < h -> size (nth [::] c i) = n.
Proof. by case/andP => /eqP <- /(all_nthP [::]) sizes /sizes /eqP. Qed.

Lemma shape_length h n c : has_shape h n c -> 0 < h -> length_of c = n.
Proof. by rewrite /length_of -nth0; apply: shape_nth. Qed.

Lemma shape_mkseq h n f : (forall i, i < h -> size (f i) = n) -> has_shape h n (mkseq f h).
Proof.
move=> sizes; rewrite /has_shape size_mkseq eqxx all_map; apply/allP => i.
by rewrite mem_iota => /sizes /= ->.
Qed.

Lemma differing_string h n x y : has_shape h n x -> has_shape h n y -> x <> y ->
  exists2 i, i < h & nth [::] x i <> nth [::] y i.
Proof.
move=> /shape_size xh /shape_size yh xy.
have [/allP same|/allPn[i]] := boolP (all (fun i => nth [::] x i == nth [::] y i) (iota 0 h)).
  case: xy; apply: (@eq_from_nth _ [::]) => [|i]; rewrite xh ?yh // => ih.
  by apply/eqP/same; rewrite mem_iota.
by rewrite mem_iota => ih /eqP; exists i.
Qed.

Lemma sides_in_range h i : i < h -> (2 * i < 2 * h) * (2 * i + 1 < 2 * h).
Proof. by split; lia. Qed.

Lemma side_even c i : side c (2 * i) = nth [::] c i.
Proof. by rewrite /side mul2n odd_double doubleK. Qed.

Lemma side_odd c i : side c (2 * i + 1) = rev (nth [::] c i).
Proof. by rewrite /side addn1 mul2n /= odd_double uphalf_double. Qed.

Variant parity_spec : nat -> Prop :=
  | Even i : parity_spec (2 * i)
  | Odd i : parity_spec (2 * i + 1).

Lemma parityP s : parity_spec s.
Proof.
by rewrite -(odd_double_half s) -mul2n addnC; case: odd; [|rewrite addn0]; constructor.
Qed.

(** ** Chains *)

Lemma masses_chain c l : masses c l = sort leq (chain c l).
Proof. by []. Qed.

Lemma chainE c l : chain c l = mkseq (fun s => prefix_weight (side c s) l) (2 * size c).
Proof.
elim: c => [|x c IH] //; rewrite [size _]/= mulnS /mkseq iotaD map_cat.
rewrite -[LHS]/(_ :: _ :: chain c l) IH (iotaDl 2 0) -map_comp; congr [:: _, _ & _].
by apply: eq_map => s; rewrite /= add2n /side /= negbK.
Qed.

Lemma chain_split c l :
  perm_eq (chain c l) (mkseq (fun i => prefix_weight (nth [::] c i) l) (size c) ++
                       mkseq (fun i => suffix_weight (nth [::] c i) l) (size c)).
Proof.
have by_index (f : bits -> nat) : mkseq (fun i => f (nth [::] c i)) (size c) = map f c.
  by rewrite -[in RHS](mkseq_nth [::] c) /mkseq -map_comp.
rewrite (by_index (prefix_weight^~ l)) (by_index (suffix_weight^~ l)).
by apply/permP => p; rewrite count_cat; elim: c {by_index} => //= x c ->; lia.
Qed.

Lemma chain_holdsI c n : (forall l, l <= n -> sorted leq (chain c l)) -> chain_holds c n.
Proof. by move=> holds; apply/allP => l; rewrite mem_iota => /andP[_ /holds]. Qed.

Definition differs (c c' : word) l := masses c l != masses c' l.

(** Where two chains hold and the multisets agree, each half-string has the same weight. *)
Lemma same_weight c c' l s : size c = size c' ->
  sorted leq (chain c l) -> sorted leq (chain c' l) -> ~~ differs c c' l ->
  s < 2 * size c -> prefix_weight (side c s) l = prefix_weight (side c' s) l.
Proof.
move=> same_h holds holds' /negPn/eqP.
by rewrite !masses_chain !(sorted_sort leq_trans) // !chainE -same_h; apply: mkseq_inj.
Qed.

Lemma distance_differs h n a b : 0 < h -> has_shape h n a -> has_shape h n b ->
  distance (compose a) (compose b) = count (differs a b) (iota 1 n).
Proof.
by move=> h_pos /shape_length an /shape_length bn; rewrite distance_compose an ?bn.
Qed.

(** ** From distance to recovery *)

Section Recovery.
Variables (source : word -> bool) (codeword : word -> word) (h n t : nat).
Hypothesis shape : forall x, source x -> has_shape h n (codeword x).
Hypothesis far : forall x y, source x -> source y -> x <> y ->
  2 * t < distance (compose (codeword x)) (compose (codeword y)).

Lemma codewords_far_apart : far_apart (codewords source codeword) (2 * t + 1).
Proof.
by move=> _ _ [x sx ->] [y sy ->] xy; rewrite addn1; apply: far => // same; rewrite same in xy.
Qed.

Lemma far_recovers : recovers source codeword t.
Proof.
split; first by apply: (@unique_decoding_holds _ h n) codewords_far_apart => _ [x /shape ? ->].
move=> x y sx sy same; case: (x =P y) => // /(far sx sy).
by rewrite same distance_compose // (@eq_count _ _ pred0) ?count_pred0 // => l; rewrite eqxx.
Qed.

End Recovery.

Lemma sub_corrects (C D : code) t : (forall c, C c -> D c) -> corrects D t -> corrects C t.
Proof. by move=> CD correctsD a b Y /CD Da /CD Db; apply: correctsD. Qed.

Lemma two_inputs (source : word -> bool) (codeword : word -> word) x y :
  [&& source x, source y & codeword x != codeword y] -> two_codewords (codewords source codeword).
Proof.
by case/and3P=> sx sy /eqP xy; exists (codeword x), (codeword y); split=> //; [exists x|exists y].
Qed.

Lemma two_members (C : word -> bool) a b : [&& C a, C b & a != b] -> two_codewords C.
Proof. by case/and3P=> Ca Cb /eqP ab; exists a, b. Qed.
