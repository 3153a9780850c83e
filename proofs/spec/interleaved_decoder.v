(** * The decoders of Theorems 12 and 13, as repaired (spec/constructions/interleaved.py)

    The printed proofs read the wrong positions in the second half of a string (erratum 7), and
    for odd k they need a new argument for the middle bit (errata 8 and 9). Indices count from 0. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div.
From Affixcodes Require Import spec.model spec.components spec.interleaved.
From Affixcodes Require Import spec.euclid spec.decoders.

(** The middle bit of z_i, for odd k, is T_i - S_i - R_i. P and S are the prefix and suffix weights
    at size L, and T the total weights. R is what remains at size L + h without the T_i - P_i. *)
Definition middle_bit h (at_L beyond at_n : seq nat) i :=
  let P i := nth 0 at_L (2 * i) in
  let S i := nth 0 at_L (2 * i + 1) in
  let T i := nth 0 at_n (2 * i) in
  let R := sort leq (foldr (@rem _) beyond [seq T i - P i | i <- iota 0 h & P i <= T i]) in
  odd (T i + S i + nth 0 R i).

Definition middle_read h k Y i :=
  let L := k./2 * (h + 1) in
  if (masses_read h Y L, masses_read h Y (L + h), masses_read h Y (k * (h + 1)))
     is (Some at_L, Some beyond, Some at_n)
  then Some (middle_bit h at_L beyond at_n i) else None.

(** The last bit of each block of half-string s. *)
Definition half_read h k Y s := [seq bit_read h s Y (j * (h + 1)) | j <- iota 1 k./2].

(** The estimates of z_1, ..., z_h. *)
Definition data_read h k Y :=
  [seq half_read h k Y (2 * i) ++ nseq (odd k) (middle_read h k Y i)
         ++ rev (half_read h k Y (2 * i + 1)) | i <- iota 0 h].

(** ** Theorem 12: with no error, the estimates are the strings *)

Definition phi_codec h k :=
  Codec h 0 (has_shape h k) phi (fun Y => Some (map (map (odflt false)) (data_read h k Y))).

Definition theorem_12_proof_repaired := forall h k, 0 < h -> decodes (phi_codec h k).

(** ** Theorem 13: each estimate is decoded in the component A *)

Definition interleaved_codec h t A (decode : component_decoder bool) :=
  Codec h t (has_shape h (dimension A)) (interleaved_codeword A) (fun Y =>
    omap (map (take (dimension A))) (decode_each decode (data_read h (block_length A) Y))).

Definition theorem_13_proof_repaired := forall h t, let d := 8 * t + 1 in
  0 < h ->
  (forall A decode, is_systematic A -> has_distance A d -> bounded_decoder A d decode ->
     decodes (interleaved_codec h t A decode)) /\
  (forall k, decodes (interleaved_codec h t (bch_for_length k d) (bch_decode_for_length k d))).

(** ** Instances, for odd k *)

(** The printed proof of Theorem 12 fails on this input (erratum 8). *)
Definition theorem_12_proof_repaired_instance :=
  let z := [:: [:: true]; [:: false]] in
  decodes (phi_codec 2 1) /\ proof_decode (phi_codec 2 1) (compose (phi z)) = Some z.

Definition theorem_13_proof_repaired_instance :=
  decodes_for_example (interleaved_codec 2 2 (bch_for_length 31 17) (bch_decode_for_length 31 17))
    [:: [:: true]; [:: false]] 44.
