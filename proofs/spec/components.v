(** * Component codes (Section II; spec/components/) *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div prime.
From Affixcodes Require Import spec.model.

(** ** Any component

    A component is given by its encoder, which need not be linear. *)

Record component (T : Type) :=
  Component { dimension : nat; block_length : nat; encode : seq T -> seq T }.
Arguments Component {T}.
Arguments dimension {T}.
Arguments block_length {T}.
Arguments encode {T}.

Definition checks {T} (A : component T) := block_length A - dimension A.

Definition has_distance {T : eqType} (A : component T) d :=
  (forall u, size u = dimension A -> size (encode A u) = block_length A) /\
  (forall u v, size u = dimension A -> size v = dimension A -> u <> v ->
     d <= hamming (encode A u) (encode A v)).

Definition is_systematic {T} (A : component T) :=
  forall u, size u = dimension A -> take (dimension A) (encode A u) = u.

(** ** GRS codes over F_p, with elements as numbers *)

Definition power p a l := iter l (fun b => a * b %% p) 1.  (* 0^0 = 1 *)

(** Row l of the parity-check matrix: omega_i alpha_i^l. *)
Definition check_row p (alpha omega : seq nat) l :=
  [seq q.2 * power p q.1 l %% p | q <- zip alpha omega].

Definition dot (x y : seq nat) := sumn [seq q.1 * q.2 | q <- zip x y].

Definition grs_syndrome p alpha omega r (x : seq nat) :=
  [seq dot (check_row p alpha omega l) x %% p | l <- iota 0 r].

(** n distinct points and n nonzero multipliers in F_p. So p = n is allowed. *)
Definition grs_params n p (alpha omega : seq nat) :=
  [&& prime p, size alpha == n, uniq alpha, all (fun a => a < p) alpha,
      size omega == n & all (fun w => 0 < w < p) omega].

(** ** GF(2^m)

    An element is a polynomial in x over F_2, lowest coefficient first, modulo x^m + f. *)

Section BinaryField.
Variables (m : nat) (f : bits).

Definition coefficient (a : bits) i := nth false a i.
Definition gf_zero : bits := [::].
Definition gf_one : bits := [:: true].
Definition gf_eq a b := all (fun i => coefficient a i == coefficient b i) (iota 0 m).
Definition gf_add a b : bits := mkseq (fun i => coefficient a i (+) coefficient b i) m.
Definition times_x a : bits :=
  if coefficient a m.-1 then gf_add (false :: a) f else gf_add (false :: a) gf_zero.
Definition gf_mul a b : bits :=
  foldr (fun i s => if coefficient a i then gf_add (times_x s) b else times_x s) gf_zero (iota 0 m).
Definition gf_alpha i : bits := iter i times_x gf_one.  (* alpha^i, for alpha = x *)

(** The first of x, x^2, ... that is 1 is x^(2^m - 1). *)
Definition is_primitive :=
  (find (gf_eq gf_one) (traject times_x (gf_alpha 1) (2 ^ m - 1))).+1 == 2 ^ m - 1.

(** Polynomials over the field have their highest coefficient first. *)
Definition plus_multiple (g : seq bits) a (h : seq bits) :=
  [seq gf_add q.1 (gf_mul a q.2) | q <- zip g h].

(** The product of all z - root, without its leading 1. *)
Definition with_roots (roots : seq bits) :=
  foldr (fun root g => plus_multiple (rcons g gf_zero) root (gf_one :: g)) [::] roots.

(** The remainder of h by the polynomial (1, g). *)
Definition remainder (g h : seq bits) :=
  let step r a := plus_multiple (behead (rcons r a)) (head a r) g in
  foldl step (nseq (size g) gf_zero) h.

End BinaryField.

(** The least primitive polynomial of degree m, without its leading term. *)
Definition primitive_polynomial m : bits :=
  let candidates := map rev (all_strings m) in
  nth [::] candidates (find (is_primitive m) candidates).

(** ** Shortened primitive BCH codes, over GF(2^s) inside GF(2^m) *)

(** The exponents of the generator's roots: d - 1 in a row, and their conjugates. *)
Definition bch_roots m s d first_root :=
  undup [seq i * (2 ^ s) ^ j %% (2 ^ m - 1) | i <- iota first_root (d - 1), j <- iota 0 (m %/ s)].

(** The message, then the remainder of message * z^checks by the generator. [element] maps the
    alphabet into the field. *)
Definition bch_over {T} (x0 : T) (alphabet : seq T) (element : T -> bits) m f roots k :=
  let g := with_roots m f (map (gf_alpha m f) roots) in
  let symbol a := nth x0 alphabet (find (fun x => gf_eq m (element x) a) alphabet) in
  Component k (k + size roots)
    (fun u => u ++ map symbol (remainder m f g (map element u ++ nseq (size roots) gf_zero))).

(** The binary narrow-sense code of dimension k and designed distance d. *)
Definition bch m k d : component bool :=
  bch_over false [:: false; true] (fun b => [:: b]) m (primitive_polynomial m)
    (bch_roots m 1 d 1) k.

(** The symbol (a, b) of GF(4) is a beta + b, for beta = alpha^((2^m - 1)/3). *)
Definition gf4 := (bool * bool)%type.
Definition gf4_symbols : seq gf4 := [seq (a, b) | a <- [:: false; true], b <- [:: false; true]].

Definition bch4 m k d first_root : component gf4 :=
  let f := primitive_polynomial m in
  let beta := gf_alpha m f ((2 ^ m - 1) %/ 3) in
  bch_over (false, false) gf4_symbols (fun x => gf_add m (if x.1 then beta else gf_zero) [:: x.2])
    m f (bch_roots m 2 d first_root) k.

(** BchParams.for_length and BchParams.for_dimension: the smallest field that fits. Where the
    checks alone exceed n, the dimension is 0. *)
Definition bit_length n := if n is 0 then 0 else (trunc_log 2 n).+1.

Definition bch_for_length n d :=
  let m := maxn 2 (bit_length n) in bch m (n - size (bch_roots m 1 d 1)) d.

Definition bch4_for_length n d first_root :=
  let m := 2 * uphalf (maxn 2 (bit_length n)) in
  bch4 m (n - size (bch_roots m 2 d first_root)) d first_root.

Definition degree_for_dimension k d :=
  let least := maxn 2 (bit_length d) in
  least + find (fun m => k + size (bch_roots m 1 d 1) < 2 ^ m) (iota least (k + d + 3)).

Definition bch_for_dimension k d := bch (degree_for_dimension k d) k d.
