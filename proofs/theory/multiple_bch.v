(** The codes interleaved and lanes, on their BCH components. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div zify.
From Affixcodes Require Import spec.model spec.components spec.interleaved spec.lanes.
From Affixcodes Require Import theory.components theory.chains theory.phi.
From Affixcodes Require Import theory.interleaved theory.lanes.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma shape_encoded (A : component bool) d h x : has_distance A d ->
  has_shape h (dimension A) x -> has_shape h (block_length A) (map (encode A) x).
Proof.
case=> sizes _; rewrite /has_shape size_map all_map => /andP[->].
by apply: sub_all => u /eqP uk /=; rewrite sizes.
Qed.

Lemma in_interleavedP A d h c : has_distance A d -> is_systematic A ->
  in_interleaved h A c <-> codewords (has_shape h (dimension A)) (interleaved_codeword A) c.
Proof.
move=> good systematic; split=> [/andP[sx /eqP <-]|[x sx ->]].
  by eexists; first exact: sx.
rewrite /in_interleaved (theorem_12_positions_repaired_holds (shape_encoded good sx)).
by rewrite -map_comp map_id_in ?sx ?eqxx // => u /(allP (andP sx).2)/eqP/systematic.
Qed.

Lemma interleaved_recovers h t A : has_distance A (8 * t + 1) ->
  recovers (has_shape h (dimension A)) (interleaved_codeword A) t.
Proof.
move=> good; have [_ far] := good; have encoded x := @shape_encoded A _ h x good.
apply: (@far_recovers _ _ h (block_length A * (h + 1))) => [x /encoded/shape_phi //|x y sx sy].
case/(differing_string sx sy) => i lt_i /(far _ _ (shape_nth sx lt_i) (shape_nth sy lt_i)).
have := hamming_le_4d (encoded x sx) (encoded y sy) lt_i.
rewrite !(nth_map [::] [::]) ?(shape_size sx) ?(shape_size sy) // /interleaved_codeword.
by move: (hamming _ _) (distance _ _) => a b; clear; lia.
Qed.

Theorem theorem_13_bch_holds : theorem_13_bch.
Proof.
move=> h k t A source /bch_for_length_good[_ far systematic].
by split=> [|c]; [apply: interleaved_recovers | apply: in_interleavedP far systematic].
Qed.

Theorem lanes_bch_holds : lanes_bch.
Proof.
move=> h n t g m k A source codeword m_pos fits params.
have [far systematic] := bch_good m_pos fits.
have [_ recovery] := lanes_any_holds (And3 params far systematic).
by split=> // c; apply: in_lanesP.
Qed.

Definition zigzags (b : bool) : word := nseq 4 [:: b; ~~ b; b; ~~ b].

Lemma lanes_example : lanes_component 2 53 2 1 (bch 4 4 5).
Proof. by have [far systematic] := @bch_good 4 4 5 isT isT; split; first vm_compute. Qed.

Theorem lanes_order_instance_holds : lanes_order_instance.
Proof.
split=> [x|]; first exact: (@lanes_order_holds 2 53 2 1 _ x lanes_example).
by apply: (@two_inputs _ _ (zigzags false) (zigzags true)); vm_compute.
Qed.

Theorem theorem_13_holds : theorem_13.
Proof. exact: conj theorem_13_any_holds theorem_13_bch_holds. Qed.

Theorem theorem_13_instance_holds : theorem_13_instance.
Proof.
have [any on_bch] := theorem_13_holds; split=> k; rewrite !inE => /pred2P lengths.
  split; last by apply: (@two_constant_words _ 2 k); case: lengths => ->; vm_compute.
  by apply: any => x y /pred2P[]-> /pred2P[]-> // _ _; case: lengths => ->.
move=> A; split; first by apply: (on_bch 2 k 2 _).1; case: lengths => ->; vm_compute.
pose member b := interleaved_codeword A (constant_word 2 (dimension A) b).
apply: (@two_members _ (member false) (member true)).
by rewrite /member /A; case: lengths => ->; vm_compute.
Qed.

Theorem lanes_theorem_holds : lanes_theorem.
Proof. exact: conj lanes_any_holds lanes_bch_holds. Qed.

Theorem lanes_theorem_instance_holds : lanes_theorem_instance.
Proof.
have [any on_bch] := lanes_theorem_holds; split.
- exact: (any _ _ _ _ _ lanes_example).1.
- exact: (on_bch 2 53 2 1 4 4 isT isT isT).1.
exact: lanes_order_instance_holds.2.
Qed.
