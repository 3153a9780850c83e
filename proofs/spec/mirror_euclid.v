(** * The whole decoder of [mirror], with Euclid's algorithm for its BCH component *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq.
From Affixcodes Require Import spec.model spec.components spec.mirror spec.euclid.

(** The first root is the one that [mirror_component] chooses. *)
Definition mirror_bch_decode n t : readout -> option bits :=
  let checks_from first_root := checks (bch4_for_length n./2 (t + 1) first_root) in
  let first_root := if checks_from 0 < checks_from 1 then 0 else 1 in
  mirror_decode n t (mirror_component n t) (bch4_decode_for_length n./2 (t + 1) first_root).

(** For each code [mirror:n=,t=], it returns the codeword with 2e + f <= 2t, or else nothing. *)
Definition mirror_decoder_bch := forall n t Y c, let B := mirror_component n t in
  4 * t <= n -> 2 * checks B < uphalf n -> size Y = n ->
  mirror_bch_decode n t Y = Some c <-> in_mirror n B c /\ cost [:: c] Y <= 2 * t.

Definition mirror_decoder := mirror_decoder_any /\ mirror_decoder_bch.

(** Size 1 is misread, and sizes 5 and 6 are erased. *)
Definition mirror_decoder_instance :=
  let c := mirror_codeword (mirror_component 14 2) (nseq 4 false ++ nseq 4 true, [::]) in
  let Y := [:: 1; 1] :: take 3 (drop 1 (M c)) ++ [:: [::], [:: 0] & drop 6 (M c)] in
  mirror_bch_decode 14 2 Y = Some c.
