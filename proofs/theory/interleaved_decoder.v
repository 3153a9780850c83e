(** The decoders of Theorems 12 and 13. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div bigop zify.
From Affixcodes Require Import spec.model spec.components spec.interleaved.
From Affixcodes Require Import spec.euclid spec.decoders spec.interleaved_decoder.
From Affixcodes Require Import theory.sequences theory.chains theory.phi theory.multiple_bch.
From Affixcodes Require Import theory.bch theory.components theory.reading theory.bch_decoder.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma perm_removed (T : eqType) (s kept removed : seq T) :
  perm_eq s (kept ++ removed) -> perm_eq (foldr (@rem _) s removed) kept.
Proof.
elim: removed kept => [|a removed IH] kept /=; first by rewrite cats0.
rewrite -cat_rcons => /IH; rewrite (permPr (permEl (perm_rcons a kept))) => same.
rewrite -(perm_cons a) -(permPr same) perm_sym perm_to_rem //.
by rewrite (perm_mem same) mem_head.
Qed.

Lemma from_both_ends (s : bits) k : size s = k ->
  s = mkseq (nth false s) k./2 ++ nseq (odd k) (nth false s k./2)
      ++ rev (mkseq (nth false (rev s)) k./2).
Proof.
move=> sk; apply: (@eq_from_nth _ false) => [|j].
  by rewrite !size_cat size_rev !size_mkseq size_nseq; lia.
rewrite sk !nth_cat size_mkseq size_nseq => jk; case: ltnP => [front|late].
  by rewrite nth_mkseq.
case: ltnP => [middle|back]; first by rewrite nth_nseq middle; congr nth; lia.
by rewrite nth_rev size_mkseq ?nth_mkseq ?nth_rev ?sk; first congr nth; lia.
Qed.

Section OneInput.
Variables (h k : nat) (z : word).
Hypotheses (h_gt0 : 0 < h) (shape_z : has_shape h k z).
Local Notation c := (phi z).
Local Notation n := (k * (h + 1)).
Local Notation L := (k./2 * (h + 1)).

Let size_c := size_phi shape_z.
Let length_c := shape_length (shape_phi shape_z) h_gt0.
Let L_le_n : L <= n. Proof. by apply: leq_mul => //; clear; lia. Qed.

Lemma ranked_mass s l : s < 2 * h -> l <= L -> nth 0 (masses c l) s = prefix_weight (side c s) l.
Proof.
move=> lt_s le_l; rewrite masses_chain (sorted_sort leq_trans) ?(phi_chain shape_z) //.
by rewrite chainE size_c nth_mkseq.
Qed.

Lemma middle_bit_right i : odd k -> i < h ->
  middle_bit h (masses c L) (masses c (L + h)) (masses c n) i = w z (2 * i) k./2.
Proof.
move=> odd_k lt_i; rewrite /middle_bit.
have at_L s : s < 2 * h -> nth 0 (masses c L) s = wt (v z s k./2).
  move=> lt_s; rewrite ranked_mass // (side_weight shape_z) //.
  by rewrite prefix_weight_all ?(size_v shape_z).
have at_n j : j < h -> nth 0 (masses c n) (2 * j) = T z j.
  by move=> lt_j; rewrite (masses_at_n shape_z) nth_mkseq ?sides_in_range // mul2n doubleK.
set removed := map _ _; have -> : removed = mkseq (fun j => T z j - P k z j) h.
  rewrite /removed (all_filterP _); [apply/eq_in_map | apply/allP] => j;
    rewrite mem_iota add0n => /andP[_ lt_j]; rewrite at_n // at_L ?sides_in_range //.
  by rewrite /T (nth_phi_odd shape_z) // vS -catA wt_cat leq_addr.
have /perm_removed : perm_eq (masses c (L + h))
                             (mkseq (R h k z) h ++ mkseq (fun j => T z j - P k z j) h).
  by rewrite masses_chain perm_sort (chain_beyond shape_z).
move/(perm_sortP leq_total leq_trans anti_leq) ->.
rewrite (sorted_sort leq_trans); last by apply: sorted_mkseq; apply: R_rises.
rewrite nth_mkseq // at_n // at_L ?sides_in_range // (total_weight shape_z) // -/(S k z i).
by rewrite !oddD oddb addbK addbC addKb.
Qed.

Variable Y : readout.
Hypothesis Yn : size Y = length_of c.

(** Blocks share no size, so each size is read for one bit of a half at most. *)
Lemma half_cost s : s < 2 * h ->
  received_cost (mkseq (w z s) k./2) (half_read h k Y s) <= cost c Y.
Proof.
move=> lt_s; pose before j := j * (h + 1) + h.
have range j : j \in iota 0 k./2 -> before j < L.
  by rewrite mem_iota => /andP[_ lt_j]; rewrite /before -addnS -[h.+1]addn1 -mulSnr leq_mul.
have before_inj : injective before by move=> i j /addIn/eqP; rewrite addn1 eqn_pmul2r // => /eqP.
pose sizes := map before (iota 0 k./2).
apply: leq_trans (@distinct_sizes c Y Yn (sizes ++ map succn sizes) _ _).
- rewrite /half_read /sizes iota1 -map_comp received_cost_map big_cat.
  rewrite (big_map succn) 2!(big_map before) /= -big_split.
  apply: leq_sum_in => j in_half; have inside := range j in_half; have early := ltnW inside.
  rewrite /= -(nth_side_phi shape_z) //; last by move: in_half; rewrite mem_iota.
  have -> : j.+1 * (h + 1) = (before j).+1 by rewrite /before; clear; lia.
  by have := @bit_read_cost c Y (side c s) s (before j); rewrite size_c; apply; apply: ranked_mass.
- rewrite cat_uniq (map_inj_uniq succn_inj) (map_inj_uniq before_inj) iota_uniq andbT /=.
  apply/hasPn => _ /mapP[_ /mapP[j _ ->] ->]; apply/mapP => -[i _]; rewrite /before.
  by move: h_gt0; clear; case: (ltngtP i j) => [| |->]; try move/leq_mul/(_ (leqnn (h + 1))); lia.
move=> l; rewrite length_c mem_cat => /orP[|/mapP[l' + ->]] => /mapP[j /range inside ->].
  exact: leq_trans (ltnW inside) L_le_n.
exact: leq_trans inside L_le_n.
Qed.

Lemma middle_cost i : odd k -> i < h ->
  place_cost (w z (2 * i) k./2) (middle_read h k Y i) <= 2 * cost c Y.
Proof.
move=> odd_k lt_i; have [none|some] := posnP (cost c Y); last first.
  by apply: leq_trans (place_cost_le2 _ _) _; rewrite leq_pmulr.
have beyond : L + h <= n.
  by rewrite -[X in _ <= X * _](odd_double_half k) odd_k -mul2n; move: k./2 => m; clear; lia.
have right := read_without_errors Yn none; rewrite size_c length_c in right.
by rewrite /middle_read !right // middle_bit_right //= eqxx.
Qed.

Lemma size_data_read i : i < h -> size (nth [::] (data_read h k Y) i) = k.
Proof.
move=> lt_i; rewrite nth_mkseq // !size_cat size_rev !size_map size_iota size_nseq.
by clear; lia.
Qed.

Lemma data_cost i : i < h ->
  received_cost (nth [::] z i) (nth [::] (data_read h k Y) i) <= 4 * cost c Y.
Proof.
move=> lt_i; have [/half_cost front /half_cost back] := sides_in_range lt_i.
have middle := middle_cost _ lt_i; rewrite /w side_even side_odd in front back middle.
rewrite (from_both_ends (shape_nth shape_z lt_i)) nth_mkseq //.
rewrite !received_cost_cat ?received_cost_rev ?size_nseq ?size_map ?size_iota //.
rewrite (mulnDl 1 3) (mulnDl 2 1) mul1n leq_add // leq_add //.
by case: (odd k) middle => // /(_ isT); rewrite /received_cost /= addn0.
Qed.

End OneInput.

Theorem theorem_12_proof_repaired_holds : theorem_12_proof_repaired.
Proof.
move=> h k h_gt0; apply: decodesI => [z /size_phi //|z Y /= shape Yn].
rewrite leqn0 => /eqP none; congr Some.
have strings : size (data_read h k Y) = h by rewrite size_mkseq.
apply: (@eq_from_nth _ [::]) => [|i]; rewrite size_map strings ?(shape_size shape) // => lt_i.
have := data_cost h_gt0 shape Yn lt_i; rewrite none (nth_map [::] [::]) ?strings //.
by move/received_cost_eq0 ->; rewrite ?size_data_read ?(shape_nth shape) // -map_comp map_id.
Qed.

Lemma interleaved_decodes h t A decode : 0 < h ->
  is_systematic A -> has_distance A (8 * t + 1) -> bounded_decoder A (8 * t + 1) decode ->
  decodes (interleaved_codec h t A decode).
Proof.
move=> h_gt0 systematic far finds.
apply: decodesI => [x /(shape_encoded far)/size_phi //|x Y /= shape Yn near].
rewrite (@decode_each_found _ _ (encode A) x h (shape_size shape)) => [|i lt_i].
  by rewrite /= -map_comp map_id_in // => u /(allP (andP shape).2)/eqP/systematic.
have := data_cost h_gt0 (shape_encoded far shape) Yn lt_i.
have := size_data_read (block_length A) Y lt_i.
rewrite nth_mkseq // (nth_map [::] [::] (encode A)) ?(shape_size shape) // => length spoilt.
apply: finds; rewrite ?(shape_nth shape) //.
by rewrite [8 * t + 1]addn1 ltnS (leq_trans spoilt) // -[8]/(4 * 2) -mulnA leq_mul2l.
Qed.

Theorem theorem_13_proof_repaired_holds : theorem_13_proof_repaired.
Proof.
move=> h t d h_gt0; split=> [A decode|k]; apply: interleaved_decodes => //.
- exact: bch_systematic.
- exact: bch_for_length_distance.
exact: bch_for_length_decoder.
Qed.

Theorem theorem_12_proof_repaired_instance_holds : theorem_12_proof_repaired_instance.
Proof. by split; [apply: theorem_12_proof_repaired_holds | vm_compute]. Qed.

Theorem theorem_13_proof_repaired_instance_holds : theorem_13_proof_repaired_instance.
Proof. by split; [apply: (@theorem_13_proof_repaired_holds 2 2 isT).2 | ..]; vm_compute. Qed.
