(** * Our code [weighed] (docs/weighed.md; spec/constructions/weighed.py)

    Ordered strings of different weight can be told apart in their pooled readout, because each
    prefix weight P shows twice: as P at size j, and as W - P at size n - j. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div.
From Affixcodes Require Import spec.model spec.components spec.mirror.

(** No other word of ordered strings has this readout, except the same strings in another order. *)
Definition alone_with_readout (a : word) := forall b,
  has_shape (size a) (length_of a) b -> all is_ordered b -> compose b = compose a -> perm_eq b a.

(** ** Two strings without errors *)

Definition weighed_pair := forall n a0 a1,
  in_ordered n a0 -> in_ordered n a1 -> wt a0 <> wt a1 -> alone_with_readout [:: a0; a1].

(** ** Two strings with errors

    The component B is over GF(4), with k message and r check symbols. *)

Section Pair.
Variables (n t : nat) (B : component gf4).
Local Notation k := (dimension B).

(** The outer k bits of both ends, as one string. It begins with 2t zeros, and its last 2t bits are
    free. Between them, the walk S_j - P_j never goes below 0, and ends at r or more. *)
Definition weighed_source (outer : bits) :=
  let steps := k - 2 * t in
  let walk := take (2 * steps) (drop (2 * t) outer) in
  [&& size outer == 2 * k, take (2 * t) outer == nseq (2 * t) false, is_ordered walk
    & prefix_weight walk steps + checks B <= suffix_weight walk steps].

(** The middle holds a 0 if n is even, and then the bit that gives the weight its parity. *)
Definition weighed_string (parity : bool) (outer : bits) :=
  let x := encode B (symbols outer) in
  from_symbols x (rcons (nseq (~~ odd n) false) (odd (wt (from_symbols x [::])) (+) parity)).

Definition is_weighed_string parity (c : bits) :=
  let outer := take k c ++ rev (take k (rev c)) in
  weighed_source outer && (c == weighed_string parity outer).

(** A string of even weight, and one of odd weight. *)
Definition in_weighed (w : word) :=
  if w is [:: c0; c1] then is_weighed_string false c0 && is_weighed_string true c1 else false.

Definition weighed_params :=
  [/\ 0 < n, block_length B = (n - 1)./2, 2 * t <= k, is_systematic B & has_distance B (2 * t + 1)].

End Pair.

(** The BCH code of length (n - 1)/2 and distance 2t + 1, chosen as [mirror] chooses its own. *)
Definition weighed_component n t := mirror_component (n - 1) (2 * t).
Definition weighed_fits n t := (0 < n) && (2 * t + checks (weighed_component n t) <= (n - 1)./2).

Definition weighed_order := forall n t B parity c,
  weighed_params n t B -> is_weighed_string n t B parity c -> in_ordered n c /\ odd (wt c) = parity.

(** The test accepts exactly the construction's strings, and no two inputs give the same one. *)
Definition weighed_encodes n t B := forall parity,
  let source := weighed_source t B in let string := weighed_string n B parity in
  built_from source string (is_weighed_string n t B parity) /\
  forall x y, source x -> source y -> string x = string y -> x = y.

(** On any component of distance 2t + 1. That of each code [weighed:h=2,n=,t=] is one. *)
Definition weighed_theorem := forall n t,
  (forall B, weighed_params n t B -> let C := in_weighed n t B in
     [/\ weighed_encodes n t B, far_apart C (2 * t + 1) & corrects C t]) /\
  (weighed_fits n t -> weighed_params n t (weighed_component n t)).

(** ** Any number of strings without errors *)

(** The state of a word at position j holds (W, P_j, S_j) for each string. *)
Definition state := seq (nat * nat * nat).
Definition state_at (w : word) j : state :=
  [seq (wt c, prefix_weight c j, suffix_weight c j) | c <- w].

(** The masses that a state gives to size j, and to size n - j. *)
Definition near_masses (st : state) :=
  flatten [seq let: (W, p, s) := x in [:: p; s] | x <- st].
Definition far_masses (st : state) :=
  flatten [seq let: (W, p, s) := x in [:: W - p; W - s] | x <- st].

(** Every state that ordered strings could have one position later. *)
Fixpoint next_states (st : state) : seq state :=
  if st is (W, p, s) :: rest then
    let moves := [seq (W, p', s') | p' <- [:: p; p.+1], s' <- [:: s; s.+1]] in
    let others := next_states rest in
    [seq x :: r | x <- [seq x <- moves | x.1.2 <= x.2 <= W], r <- others]
  else [:: [::]].

(** Of the states that may follow position j, only the true one fits the readout. *)
Definition leaves_no_choice (w : word) j :=
  let near := masses w j.+1 in let far := masses w (length_of w - j.+1) in
  let fits st :=
    if sort leq (near_masses st) == near then sort leq (far_masses st) == far else false in
  all (pred1 (state_at w j.+1)) (filter fits (next_states (state_at w j))).

Definition is_forced (w : word) :=
  [&& uniq (map wt w), all is_ordered w & all (leaves_no_choice w) (iota 0 (length_of w)./2)].

(** The forced words in which string i has weight i modulo h. The code [weighed:h=,n=] for h >= 3
    is a subset of these, whatever its seeds and masks are. *)
Definition in_forced h n (w : word) :=
  [&& has_shape h n w, [seq wt c %% h | c <- w] == iota 0 h & is_forced w].

Definition weighed_forced := forall h n,
  (forall w, has_shape h n w -> is_forced w -> alone_with_readout w) /\ corrects (in_forced h n) 0.

(** ** Instances *)

Definition weighed_pair_instance :=
  alone_with_readout [:: map odd [:: 0; 1; 0; 1; 0; 1]; map odd [:: 0; 1; 1; 0; 1; 1]].

Definition weighed_theorem_instance :=
  let C := in_weighed 46 2 (weighed_component 46 2) in corrects C 2 /\ two_codewords C.

Definition weighed_order_instance :=
  let B := weighed_component 46 2 in
  (forall c, is_weighed_string 46 2 B true c -> in_ordered 46 c /\ odd (wt c) = true) /\
  two_codewords (in_weighed 46 2 B).

Definition weighed_forced_instance :=
  let w := map (map odd) [:: [:: 0; 1; 0; 1; 0; 1]; [:: 0; 1; 1; 0; 1; 1]; [:: 0; 0; 1; 0; 0; 1]] in
  [/\ alone_with_readout w, corrects (in_forced 3 6) 0 & two_codewords (in_forced 3 6)].
