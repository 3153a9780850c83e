(** * The decoder of GRS and BCH codes (spec/components/grs.py and spec/components/bch.py)

    One decoder serves both kinds of code. It corrects errors and erasures, and finds the errors
    by Euclid's algorithm. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div.
From Affixcodes Require Import spec.model spec.components.

(** ** What a component's decoder must do

    In a received word, [None] is an erasure. A decoder answers [None] to refuse the word. *)

Definition component_decoder T := seq (option T) -> option (seq T).

(** 2 errors + erasures, if x was sent and y is received. *)
Definition place_cost {T : eqType} (a : T) (b : option T) :=
  if b is Some s then 2 * (s != a) else 1.
Definition received_cost {T : eqType} (x : seq T) y :=
  sumn [seq place_cost q.1 q.2 | q <- zip x y].

(** The decoder finds each codeword of A with 2 errors + erasures < d. *)
Definition bounded_decoder {T : eqType} (A : component T) d (decode : component_decoder T) :=
  forall u y, size u = dimension A -> size y = block_length A ->
    received_cost (encode A u) y < d -> decode y = Some (encode A u).

(** It also refuses every other word. *)
Definition exact_decoder {T : eqType} (A : component T) d (decode : component_decoder T) :=
  bounded_decoder A d decode /\
  forall x y, size y = block_length A -> decode y = Some x ->
    received_cost x y < d /\ exists2 u, size u = dimension A & x = encode A u.

(** A decoder over F_p that is told the syndrome finds each word with that syndrome and
    2 errors + erasures <= r. [pmap id y] lists the symbols of y that are not erased. *)
Definition coset_decoder n p alpha omega r (decode : seq nat -> component_decoder nat) :=
  forall x y, size x = n -> size y = n ->
    all (fun a => a < p) x -> all (fun a => a < p) (pmap id y) ->
    received_cost x y <= r -> decode (grs_syndrome p alpha omega r x) y = Some x.

(** ** The two kinds of finite field *)

Record arithmetic T := Arithmetic {
  zero : T; one : T; add : T -> T -> T; sub : T -> T -> T; mul : T -> T -> T;
  is_zero : T -> bool; elements : seq T }.
Arguments Arithmetic {T}.
Arguments zero {T}.
Arguments one {T}.
Arguments add {T}.
Arguments sub {T}.
Arguments mul {T}.
Arguments is_zero {T}.
Arguments elements {T}.

Definition prime_arithmetic p :=
  Arithmetic 0 1 (fun a b => (a + b) %% p) (fun a b => (a + (p - b %% p)) %% p)
    (fun a b => a * b %% p) (fun a => a %% p == 0) (iota 0 p).

Definition binary_arithmetic m f :=
  Arithmetic gf_zero gf_one (gf_add m) (gf_add m) (gf_mul m f) (gf_eq m gf_zero) (all_strings m).

Section AnyField.
Context {T : Type} (K : arithmetic T).
Local Notation item := (nth (zero K)).

(** a / b, with the inverse of b found by search. *)
Definition quotient a b :=
  mul K a (item (elements K) (find (fun c => is_zero K (sub K (mul K b c) (one K))) (elements K))).

Definition total := foldr (add K) (zero K).
Definition products (x y : seq T) := [seq mul K q.1 q.2 | q <- zip x y].
Definition inner_product x y := total (products x y).

(** ** Polynomials, with the lowest coefficient first and no trailing zero *)

Definition evaluate (f : seq T) z := foldr (fun a rest => add K (mul K rest z) a) (zero K) f.

Definition trimmed := foldr (fun a f => if nilp f && is_zero K a then [::] else a :: f) [::].

(** f - scale z^shift g. *)
Definition minus_multiple f g scale shift :=
  let shifted := ncons shift (zero K) g in
  trimmed (mkseq (fun i => sub K (item f i) (mul K scale (item shifted i)))
                 (maxn (size f) (size shifted))).

(** The product of all z - root. *)
Definition vanishing_at := foldr (fun root f => minus_multiple (zero K :: f) f root 0) [:: one K].

(** ** Euclid's algorithm

    Each step either cancels the leading term of [previous] or swaps the two pairs. Coq needs a
    bound on the number of steps, and the theorems show that the one in [locator_of] is enough. *)

Fixpoint euclid steps (previous remainder previous_locator locator : seq T) :=
  if steps is steps_left.+1 then
    if size remainder < size locator then locator
    else if size previous < size remainder then
      euclid steps_left remainder previous locator previous_locator
    else
      let scale := quotient (last (zero K) previous) (last (zero K) remainder) in
      let shift := size previous - size remainder in
      euclid steps_left (minus_multiple previous remainder scale shift) remainder
                        (minus_multiple previous_locator locator scale shift) locator
  else locator.

(** The polynomial whose roots are the points of the errors, from their syndrome S. *)
Definition locator_of (S : seq T) :=
  euclid (4 * size S + 4) (ncons (size S) (zero K) [:: one K]) (trimmed (rev S)) [::] [:: one K].

(** ** The GRS code with points alpha, multipliers omega and r checks *)

Variables (alpha omega : seq T) (r : nat).

(** The syndrome of x, minus the wanted one. *)
Definition excess wanted x :=
  let syndrome := map total (traject (products alpha) (products omega x) r) in
  mkseq (fun l => sub K (item syndrome l) (item wanted l)) r.

(** Sums weighted by a polynomial that vanishes at the erased points do not see the erasures. *)
Definition error_positions S (erased : seq nat) :=
  let gamma := vanishing_at (map (item alpha) erased) in
  let locator := locator_of (mkseq (fun l => inner_product gamma (drop l S)) (r - size erased)) in
  [seq i <- iota 0 (size alpha) | (i \notin erased) && is_zero K (evaluate locator (item alpha i))].

(** A polynomial q that vanishes at the other positions isolates the error at position i. *)
Definition error_value S (positions : seq nat) i :=
  let q := vanishing_at (map (item alpha) (rem i positions)) in
  quotient (inner_product q S) (mul K (item omega i) (evaluate q (item alpha i))).

Definition euclid_decode wanted : component_decoder T := fun y =>
  let erased := [seq i <- iota 0 (size alpha) | ~~ isSome (nth None y i)] in
  let x := map (odflt (zero K)) y in
  let S := excess wanted x in
  let wrong := error_positions S erased in
  if r < 2 * size wrong + size erased then None else
  let positions := erased ++ wrong in
  let corrected i :=
    if i \in positions then sub K (item x i) (error_value S positions i) else item x i in
  let found := mkseq corrected (size alpha) in
  if all (is_zero K) (excess wanted found) then Some found else None.

End AnyField.

(** ** GRS codes over F_p *)

Definition grs_decode p alpha omega r (syndrome : seq nat) : component_decoder nat := fun y =>
  if all (fun a => a < p) syndrome then
    omap (map (fun a => a %% p)) (euclid_decode (prime_arithmetic p) alpha omega r syndrome y)
  else None.

(** ** BCH codes

    The word is decoded in the GRS code over GF(2^m) that contains the BCH code. The answer is
    refused if one of its elements is no symbol of the alphabet. *)

Definition bch_over_decode {T} (x0 : T) alphabet (element : T -> bits) m f d first_root
    : component_decoder T := fun y =>
  let degrees := rev (iota 0 (size y)) in
  let alpha := [seq gf_alpha m f i | i <- degrees] in
  let omega := [seq gf_alpha m f (i * first_root) | i <- degrees] in
  let stands_for a x := gf_eq m (element x) a in
  let received := map (omap element) y in
  if euclid_decode (binary_arithmetic m f) alpha omega (d - 1) [::] received is Some found then
    if all (fun a => has (stands_for a) alphabet) found
    then Some [seq nth x0 alphabet (find (stands_for a) alphabet) | a <- found] else None
  else None.

Definition bch_decode m d : component_decoder bool :=
  bch_over_decode false [:: false; true] (fun b => [:: b]) m (primitive_polynomial m) d 1.

Definition bch4_decode m d first_root : component_decoder gf4 :=
  let f := primitive_polynomial m in
  let beta := gf_alpha m f ((2 ^ m - 1) %/ 3) in
  bch_over_decode (false, false) gf4_symbols
    (fun x => gf_add m (if x.1 then beta else gf_zero) [:: x.2]) m f d first_root.

(** The decoders of [bch_for_length], [bch_for_dimension] and [bch4_for_length]. *)
Definition bch_decode_for_length n d := bch_decode (maxn 2 (bit_length n)) d.
Definition bch_decode_for_dimension k d := bch_decode (degree_for_dimension k d) d.
Definition bch4_decode_for_length n d first_root :=
  bch4_decode (2 * uphalf (maxn 2 (bit_length n))) d first_root.

(** ** Statements *)

(** The decoder returns the word with the given syndrome and 2 errors + erasures <= r. If there is
    no such word, it refuses. *)
Definition grs_decoder := forall n p alpha omega r syndrome x y,
  grs_params n p alpha omega -> size syndrome = r ->
  size y = n -> all (fun a => a < p) (pmap id y) ->
  grs_decode p alpha omega r syndrome y = Some x <->
  [/\ size x = n, all (fun a => a < p) x, grs_syndrome p alpha omega r x = syndrome
    & received_cost x y <= r].

(** The decoder returns the codeword with 2 errors + erasures < d. If there is none, it refuses. *)
Definition bch_decoder :=
  (forall m k d, let A := bch m k d in
     0 < m -> 0 < d -> block_length A < 2 ^ m -> exact_decoder A d (bch_decode m d)) /\
  (forall m k d first_root, let B := bch4 m k d first_root in
     0 < m -> ~~ odd m -> 0 < d -> block_length B < 2 ^ m ->
     exact_decoder B d (bch4_decode m d first_root)).

(** ** Instances: one error and two erasures *)

Definition grs_decoder_instance :=
  let syndrome := grs_syndrome 7 (iota 0 7) (nseq 7 1) 4 [:: 3; 1; 4; 1; 5; 2; 6] in
  let y := [:: Some 0; Some 1; None; Some 1; None; Some 2; Some 6] in
  grs_decode 7 (iota 0 7) (nseq 7 1) 4 syndrome y = Some [:: 3; 1; 4; 1; 5; 2; 6].

Definition bch_decoder_instance :=
  [/\ exact_decoder (bch 4 7 5) 5 (bch_decode 4 5),
      exact_decoder (bch4 4 9 5 1) 5 (bch4_decode 4 5 1) &
      bch_decode 4 5 [:: Some false, None, None & nseq 12 (Some true)] = Some (nseq 15 true)].
