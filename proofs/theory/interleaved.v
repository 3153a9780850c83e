(** Lemmas 10 and 11, and Theorems 12 and 13. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div zify.
From Affixcodes Require Import spec.model spec.interleaved.
From Affixcodes Require Import theory.sequences theory.chains theory.phi.

Set Implicit Arguments.
Unset Strict Implicit.

Theorem lemma_11_repaired_holds : lemma_11_repaired.
Proof. by move=> h k z shape; apply: chain_holdsI; apply: phi_chain. Qed.

Theorem lemma_10_holds : lemma_10.
Proof.
move=> h k z /negbTE even_k /lemma_11_repaired_holds.
by rewrite -{2}(odd_double_half k) even_k add0n -doubleMl doubleK.
Qed.

Theorem lemma_11_instance_holds : lemma_11_instance.
Proof. by []. Qed.

Theorem lemma_11_fails : ~ lemma_11.
Proof. by case: lemma_11_instance_holds => shape _ _ /(_ 2 1 _ isT isT shape). Qed.

Theorem theorem_12_positions_repaired_holds : theorem_12_positions_repaired.
Proof.
move=> h k z shape; apply: (@eq_from_nth _ [::]) => [|i]; rewrite size_map (size_phi shape).
  by rewrite (shape_size shape).
move=> lt_i; rewrite (nth_map [::]) ?(size_phi shape) //.
have size_positions : size (data_positions h k) = k by rewrite size_map size_iota.
apply: (@eq_from_nth _ false) => [|j]; rewrite size_map size_positions ?(shape_nth shape) //.
by move=> lt_j; rewrite (nth_map 0) ?size_positions // (data_bit shape).
Qed.

Section TwoInputs.
Variables (h k : nat) (z z' : word).
Hypotheses (shape_z : has_shape h k z) (shape_z' : has_shape h k z').
Local Notation n := (k * (h + 1)).
Local Notation L := (k./2 * (h + 1)).
Local Notation bad := (differs (phi z) (phi z')).

Lemma L_le_n : L <= n.
Proof. by apply: leq_mul; lia. Qed.

Lemma same_side_weight s l : s < 2 * h -> l <= L -> ~~ bad l ->
  prefix_weight (side (phi z) s) l = prefix_weight (side (phi z') s) l.
Proof.
move=> lt_s le_l good; apply: same_weight (phi_chain shape_z _) (phi_chain shape_z' _) _ _ => //;
  by rewrite (size_phi shape_z) ?(size_phi shape_z').
Qed.

Lemma block_in_range j : j < k./2 -> j * (h + 1) + h < L.
Proof. by move=> lt_j; rewrite -addnS -[h.+1]addn1 -mulSnr leq_mul. Qed.

(** An outer bit is the difference of the weights at the last two sizes of its block. *)
Lemma outer_bit s j : s < 2 * h -> j < k./2 ->
  ~~ bad (j * (h + 1) + h) -> ~~ bad (j * (h + 1) + h).+1 -> w z s j = w z' s j.
Proof.
move=> lt_s lt_j; have range := block_in_range lt_j.
move=> /(same_side_weight lt_s (ltnW range)) before /(same_side_weight lt_s range).
rewrite !prefix_weightS before (nth_side_phi shape_z) // (nth_side_phi shape_z') // => /addnI.
by case: (w z s j); case: (w z' s j).
Qed.

(** Blocks share no size, so a bad size spoils one bit of a half at most. *)
Lemma half_errors s : s < 2 * h ->
  count (fun j => w z s j != w z' s j) (iota 0 k./2) <= count bad (iota 1 n).
Proof.
move=> lt_s; pose last j := j * (h + 1) + h.
apply: (@count_injection _ _ _ _ (fun j => last j + ~~ bad (last j))) => [i j|j lt_j wrong].
  rewrite /last; move: (bad _) (bad _) => a b.
  by case: (ltngtP i j) => // /leq_mul/(_ (leqnn (h + 1))); lia.
apply/andP; split.
  by move: (bad _) (leq_trans (block_in_range lt_j) L_le_n) lt_s; rewrite /last; clear; lia.
case: (boolP (bad (last j))) => [|good]; rewrite ?addn0 // [_ + true]addn1.
by apply: contraNT wrong => /(outer_bit lt_s lt_j good) ->.
Qed.

Lemma hamming_le_bad i : i < h ->
  hamming (nth [::] z i) (nth [::] z' i) <= 2 * count bad (iota 1 n) + odd k.
Proof.
move=> lt_i; have [sx sy] := (shape_nth shape_z lt_i, shape_nth shape_z' lt_i).
have [/half_errors front /half_errors back] := sides_in_range lt_i.
rewrite (hammingE false sx sy); apply: leq_trans (count_from_both_ends _ _) _.
rewrite leq_add2r mul2n -addnn leq_add //; first by rewrite /w !side_even in front.
apply: leq_trans back; apply/eq_leq/eq_in_count => j; rewrite mem_iota /w !side_odd => lt_j.
have lt_jk : j < k by move: lt_j; clear; lia.
by rewrite !nth_rev ?sx ?sy.
Qed.

Section NoBadSize.
Hypothesis no_bad : count bad (iota 1 n) = 0.

Lemma good_size l : l <= n -> ~~ bad l.
Proof.
case: l => [_|l lt_l].
  rewrite negbK !masses_chain !chainE (size_phi shape_z) (size_phi shape_z').
  by apply/eqP; congr sort; apply: eq_map => s; rewrite !prefix_weight0.
have /hasPn : ~~ has bad (iota 1 n) by rewrite has_count no_bad.
by apply; rewrite mem_iota.
Qed.

Lemma same_outer_bit s j : s < 2 * h -> j < k./2 -> w z s j = w z' s j.
Proof.
move=> lt_s lt_j; have range := leq_trans (block_in_range lt_j) L_le_n.
by apply: outer_bit; rewrite ?good_size // ltnW.
Qed.

Lemma same_outer_weight s : s < 2 * h -> wt (v z s k./2) = wt (v z' s k./2).
Proof.
move=> lt_s; have := same_side_weight lt_s (leqnn _) (good_size L_le_n).
rewrite (side_weight shape_z) // (side_weight shape_z') //.
by rewrite !prefix_weight_all ?(size_v shape_z) ?(size_v shape_z').
Qed.

Lemma same_total i : i < h -> T z i = T z' i.
Proof.
move=> /sides_in_range[lt_s _]; have /negPn/eqP := good_size (leqnn n).
rewrite (masses_at_n shape_z) (masses_at_n shape_z') => /mkseq_inj/(_ lt_s).
by rewrite mul2n doubleK.
Qed.

(** At size L + h the suffixes' masses agree. So do the others, which are in order. *)
Lemma same_R : odd k -> mkseq (R h k z) h = mkseq (R h k z') h.
Proof.
move=> odd_k; apply: (sorted_eq leq_trans anti_leq); try by apply: sorted_mkseq; apply: R_rises.
have /good_size/negPn/eqP/(perm_sortP leq_total leq_trans anti_leq) : L + h <= n.
  by rewrite -{2}(odd_double_half k) odd_k -mul2n; move: k./2 => m; clear; lia.
rewrite (permPl (chain_beyond shape_z odd_k)) (permPr (chain_beyond shape_z' odd_k)).
suff -> : mkseq (fun i => T z i - P k z i) h = mkseq (fun i => T z' i - P k z' i) h.
  by rewrite perm_cat2r.
apply/eq_in_map => i; rewrite mem_iota => lt_i.
by rewrite same_total /P ?same_outer_weight ?sides_in_range.
Qed.

Lemma same_middle_bit i : odd k -> i < h -> w z (2 * i) k./2 = w z' (2 * i) k./2.
Proof.
move=> odd_k lt_i; have := same_total lt_i.
rewrite (total_weight shape_z) // (total_weight shape_z') // (mkseq_inj (same_R odd_k) lt_i).
rewrite /S same_outer_weight ?sides_in_range // => /addIn/addnI.
by case: (w z _ _); case: (w z' _ _).
Qed.

Lemma same_string i : i < h -> nth [::] z i = nth [::] z' i.
Proof.
move=> lt_i; have [sx sy] := (shape_nth shape_z lt_i, shape_nth shape_z' lt_i).
have [lt_even lt_odd] := sides_in_range lt_i.
apply: (@eq_from_nth _ false) => [|j]; rewrite sx ?sy // => lt_j.
have [|[|[odd_k ->]]] : j < k./2 \/ k - j.+1 < k./2 \/ odd k /\ j = k./2.
- by move: lt_j; clear; lia.
- by move/(same_outer_bit lt_even); rewrite /w !side_even.
- move/(same_outer_bit lt_odd).
  by rewrite /w !side_odd !nth_rev ?sx ?sy ?subnSK ?leq_subr ?subKn // ltnW.
- by have := same_middle_bit odd_k lt_i; rewrite /w !side_even.
Qed.

End NoBadSize.

(** D bad sizes spoil 2D + 1 bits of a string at most, and none if D = 0. *)
Lemma hamming_le_4d i : i < h ->
  hamming (nth [::] z i) (nth [::] z' i) <= 4 * distance (compose (phi z)) (compose (phi z')).
Proof.
move=> lt_i; have h_pos : 0 < h by apply: leq_ltn_trans lt_i.
rewrite (distance_differs h_pos (shape_phi shape_z) (shape_phi shape_z')).
have [/same_string -> //|some_bad] := posnP (count bad (iota 1 n)); first by rewrite hammingxx.
apply: leq_trans (hamming_le_bad lt_i) _.
by move: (count _ _) (odd k) some_bad => D b; clear; lia.
Qed.

End TwoInputs.

Theorem theorem_13_any_holds : theorem_13_any.
Proof.
move=> A h k t corrects_A; apply: (@far_recovers _ _ h (k * (h + 1))) => [z /andP[/shape_phi] //|].
move=> z z' /andP[shape /(all_nthP [::]) Az] /andP[shape' /(all_nthP [::]) Az'].
case/(differing_string shape shape') => i lt_i differ.
have := hamming_le_4d shape shape' lt_i; have := corrects_A _ _ (Az i _) (Az' i _) _ differ.
rewrite (shape_size shape) (shape_size shape') (shape_nth shape) ?(shape_nth shape') //.
by move/(_ lt_i lt_i erefl); clear; lia.
Qed.

Lemma sub_recovers (source source' : word -> bool) codeword t :
  (forall x, source x -> source' x) -> recovers source' codeword t -> recovers source codeword t.
Proof.
move=> sub [correct inj]; split; last by move=> x y /sub sx /sub; apply: inj.
by apply: sub_corrects correct => _ [x /sub sx ->]; exists x.
Qed.

Theorem theorem_12_holds : theorem_12.
Proof.
move=> h k; split; last exact: phi_deletion.
apply: sub_recovers (@theorem_13_any_holds predT h k 0 _) => [z|x y _ _ sizes differ].
  by rewrite /strings_from all_predT andbT.
by rewrite lt0n; apply/eqP => /(hamming_eq0 sizes).
Qed.

(** ** Instances *)

Definition constant_word h k (b : bool) : word := nseq h (nseq k b).

Lemma two_constant_words (source : word -> bool) h k :
  let x := constant_word h k false in let y := constant_word h k true in
  [&& source x, source y & phi x != phi y] -> two_codewords (codewords source phi).
Proof. exact: two_inputs. Qed.

Theorem lemma_10_instance_holds : lemma_10_instance.
Proof.
by split=> [z|]; [apply: (@lemma_10_holds 2 6) | apply: (@two_constant_words _ 2 6)].
Qed.

Theorem lemma_11_repaired_instance_holds : lemma_11_repaired_instance.
Proof.
by split=> [z|]; [apply: (@lemma_11_repaired_holds 2 5) | apply: (@two_constant_words _ 2 5)].
Qed.

Theorem theorem_12_instance_holds : theorem_12_instance.
Proof.
have [[even_k _] [odd_k by_deletion]] := (theorem_12_holds 3 4, theorem_12_holds 3 5).
split; [exact: even_k | exact: odd_k | by move=> z; apply: by_deletion |].
exact: (@two_constant_words _ 3 5).
Qed.

Theorem theorem_12_positions_repaired_instance_holds : theorem_12_positions_repaired_instance.
Proof.
by split; [apply: theorem_12_positions_repaired_holds | apply: (@two_constant_words _ 3 5)].
Qed.

