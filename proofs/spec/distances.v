(** * The distances of GRS and BCH codes (Section II)

    Each is stated over any field, and for the codes of components.v that the constructions use. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq fintype bigop ssralg poly.
From Affixcodes Require Import spec.model spec.components.

(** ** GRS codes *)

Definition grs_word {F : fieldType} n r (alpha omega x : seq F) :=
  size x = n /\ forall l, l < r -> (\sum_(i < n) omega`_i * alpha`_i ^+ l * x`_i = 0)%R.

(** An (n, k) GRS code has minimum distance exactly n - k + 1. *)
Definition grs_is_mds := forall (F : fieldType) n k (alpha omega : seq F),
  0 < k <= n -> size alpha = n -> uniq alpha -> size omega = n -> 0%R \notin omega ->
  let C := grs_word n (n - k) alpha omega in
  (forall x y, C x -> C y -> x <> y -> n - k + 1 <= hamming x y) /\
  (exists x y, [/\ C x, C y & hamming x y = n - k + 1]).

(** Words over F_p with the same r checks differ in more than r places. *)
Definition grs_distance := forall n p alpha omega r x y,
  grs_params n p alpha omega -> size x = n -> size y = n ->
  all (fun a => a < p) x -> all (fun a => a < p) y ->
  grs_syndrome p alpha omega r x = grs_syndrome p alpha omega r y -> x <> y -> r < hamming x y.

Definition section_ii_grs := grs_is_mds /\ grs_distance.

Definition section_ii_grs_instance :=
  (exists (F : fieldType) (alpha omega x y : seq F),
     [/\ grs_word 5 4 alpha omega x, grs_word 5 4 alpha omega y & hamming x y = 5]) /\
  4 < hamming [:: 1; 3; 6; 3; 1] (nseq 5 0).

(** ** BCH codes *)

(** x, highest coefficient first, vanishes at d - 1 consecutive powers of alpha. *)
Definition bch_word {F : fieldType} n d first_root (alpha : F) (x : seq F) :=
  size x = n /\ forall i, i \in iota first_root (d - 1) -> ((Poly (rev x)).[alpha ^+ i] = 0)%R.

(** For alpha of order N, and any length n <= N. *)
Definition consecutive_roots := forall (F : fieldType) N n d first_root (alpha : F) x y,
  (N.-primitive_root alpha)%R -> n <= N ->
  bch_word n d first_root alpha x -> bch_word n d first_root alpha y -> x <> y -> d <= hamming x y.

(** Our encoders, for every m and every length that GF(2^m) allows. *)
Definition bch_encoders :=
  (forall m k d, let A := bch m k d in
     0 < m -> block_length A < 2 ^ m -> has_distance A d /\ is_systematic A) /\
  (forall m k d first_root, let B := bch4 m k d first_root in
     0 < m -> ~~ odd m -> block_length B < 2 ^ m -> has_distance B d /\ is_systematic B).

Definition bch_bound := consecutive_roots /\ bch_encoders.

(** Four consecutive roots of order 15; BCH(15, 7); and BCH(15, 11) over GF(4). *)
Definition bch_bound_instance :=
  [/\ exists (F : fieldType) (alpha : F), (15.-primitive_root alpha)%R /\
        let C := bch_word 15 5 1 alpha in forall x y, C x -> C y -> x <> y -> 5 <= hamming x y,
      has_distance (bch 4 7 5) 5 & has_distance (bch4 4 11 3 1) 3].
