(** The decoder of [mirror], joined with Euclid's decoder of its component. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq.
From Affixcodes Require Import spec.model spec.components spec.mirror spec.mirror_euclid.
From Affixcodes Require Import theory.mirror theory.mirror_decoder theory.bch_decoder.

Theorem mirror_decoder_bch_holds : mirror_decoder_bch.
Proof.
move=> n t Y c B tn room.
apply: (mirror_decoder_any_holds ((mirror_theorem_holds n t).2 tn room)).2.
by rewrite /mirror_component; case: ifP => _; apply: bch4_for_length_decoder.
Qed.

Theorem mirror_decoder_holds : mirror_decoder.
Proof. exact: conj mirror_decoder_any_holds mirror_decoder_bch_holds. Qed.

Theorem mirror_decoder_instance_holds : mirror_decoder_instance.
Proof. by apply: (mirror_decoder_holds.2 14 2 _ _ _ _ _).2; vm_compute. Qed.
