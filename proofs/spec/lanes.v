(** * Our code lanes (docs/lanes.md; spec/constructions/lanes.py) *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div.
From Affixcodes Require Import spec.model spec.components spec.interleaved.

(** Ones minus zeros stays within g of 0, on every prefix. *)
Definition in_strip g (data : bits) :=
  all (fun i => (2 * prefix_weight data i <= i + g) && (i <= 2 * prefix_weight data i + g))
    (iota 1 (size data)).

(** Each check is written 01 or 10, so that it is the parity of the weight after the first bit.
    [parity] is that of the weight so far. *)
Fixpoint check_pairs (parity : bool) (check_bits : bits) : bits :=
  if check_bits is check :: rest then
    let first := check (+) parity in [:: first, ~~ first & check_pairs (~~ parity) rest]
  else [::].

Section Lanes.
Variables (h n t g : nat) (A : component bool).

Definition gap := if t is 0 then g else g + 1.
Definition header := (2 * h - 1) * gap.

(** The three parts fill n/2 bits, and there are no checks at t = 0. *)
Definition lanes_params :=
  (header + dimension A + 2 * checks A == n./2) && ((t == 0) ==> (checks A == 0)).

Definition half_string s (data : bits) : bits :=
  let ones := s * gap in
  (nseq (header - ones) false ++ nseq ones true) ++ data ++
  check_pairs (odd (wt data)) (drop (dimension A) (encode A (parities data))).

(** An input is the data of each of the 2h half-strings. *)
Definition lanes_source (x : word) := has_shape (2 * h) (dimension A) x && all (in_strip g) x.

Definition lanes_codeword (x : word) : word :=
  let half s := half_string s (nth [::] x s) in
  [seq half (2 * i) ++ nseq (n %% 2) false ++ rev (half (2 * i + 1)) | i <- iota 0 h].

Definition in_lanes (c : word) :=
  let x := [seq take (dimension A) (drop header (side c s)) | s <- iota 0 (2 * h)] in
  lanes_source x && (lanes_codeword x == c).

End Lanes.

(** ** Statements *)

Definition lanes_component h n t g A :=
  [/\ lanes_params h n t g A, has_distance A (2 * t + 1) & is_systematic A].

Definition lanes_order := forall h n t g A x,
  lanes_component h n t g A -> lanes_source h g A x ->
  chain_holds (lanes_codeword h n t g A x) n./2.

(** On any systematic component of distance 2t + 1. *)
Definition lanes_any := forall h n t g A,
  lanes_component h n t g A ->
  let source := lanes_source h g A in let codeword := lanes_codeword h n t g A in
  far_apart (codewords source codeword) (2 * t + 1) /\ recovers source codeword t.

(** The code lanes:h=,n=,t=,g=, which takes the least m that fits. *)
Definition lanes_bch := forall h n t g m k, let A := bch m k (2 * t + 1) in
  let source := lanes_source h g A in let codeword := lanes_codeword h n t g A in
  0 < m -> block_length A < 2 ^ m -> lanes_params h n t g A ->
  recovers source codeword t /\ forall c, in_lanes h n t g A c <-> codewords source codeword c.

Definition lanes_theorem := lanes_any /\ lanes_bch.

(** ** Instances *)

Definition lanes_order_instance :=
  let source := lanes_source 2 1 (bch 4 4 5) in
  let codeword := lanes_codeword 2 53 2 1 (bch 4 4 5) in
  (forall x, source x -> chain_holds (codeword x) 26) /\ two_codewords (codewords source codeword).

Definition lanes_theorem_instance :=
  let source := lanes_source 2 1 (bch 4 4 5) in
  let codeword := lanes_codeword 2 53 2 1 (bch 4 4 5) in
  [/\ far_apart (codewords source codeword) 5, recovers source codeword 2 &
      two_codewords (codewords source codeword)].
