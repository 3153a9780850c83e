(** * Our code [mirror] (docs/mirror.md; spec/constructions/mirror.py) *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path.
From Affixcodes Require Import spec.model spec.components.

(** ** Construction. The component B is over GF(4), with k message and r check symbols. *)

(** (P_j mod 2, S_j mod 2) for j <= n/2. *)
Definition symbols (c : bits) : seq gf4 :=
  [seq (odd (prefix_weight c j), odd (suffix_weight c j)) | j <- iota 1 (size c)./2].

Definition from_symbols (x : seq gf4) (middle : bits) : bits :=
  differences (unzip1 x) ++ middle ++ rev (differences (unzip2 x)).

(** The outer k bits of both ends as one string (the folded walk), and the middle bit if n is odd.
    The walk S_j - P_j never goes below 0, and ends at r or more. *)
Definition mirror_source n (B : component gf4) (x : bits * bits) :=
  let: (outer, middle) := x in
  let k := dimension B in
  [&& in_ordered (2 * k) outer, prefix_weight outer k + checks B <= suffix_weight outer k
    & size middle == odd n].

Definition mirror_codeword (B : component gf4) (x : bits * bits) :=
  from_symbols (encode B (symbols x.1)) x.2.

Definition in_mirror n B (c : bits) :=
  let k := dimension B in
  let x := (take k c ++ rev (take k (rev c)), take (odd n) (drop n./2 c)) in
  mirror_source n B x && (c == mirror_codeword B x).

Definition mirror_params n t (B : component gf4) :=
  [/\ 4 * t <= n, block_length B = n./2, is_systematic B & has_distance B (t + 1)].

(** The first root is alpha or 1, whichever needs fewer checks; alpha on a tie. *)
Definition mirror_component n t :=
  let B1 := bch4_for_length n./2 (t + 1) 1 in
  let B0 := bch4_for_length n./2 (t + 1) 0 in
  if checks B0 < checks B1 then B0 else B1.

(** ** Decoder *)

Definition sorted_part (Y : readout) j := if j is 0 then [:: 0; 0] else sort leq (part Y j).

(** The sizes j and n - j vote for the weight that makes them agree, or abstain. *)
Definition vote (Y : readout) j :=
  if (sorted_part Y j, sorted_part Y (size Y - j)) is ([:: lo; hi], [:: lo'; hi']) then
    if lo + hi' == hi + lo' then Some (lo + hi') else None
  else None.

Definition most_common (s : seq nat) :=
  let values := undup s in
  ohead [seq v <- s | let n := count_mem v s in all (fun u => count_mem u s <= n) values].

Definition vote_weight (Y : readout) := most_common (pmap (vote Y) (iota 0 (size Y)./2.+1)).

(** Symbol j, as the unerased sizes among j and n - j give it. W - b has the parity of W + b. *)
Definition copies (Y : readout) W j : seq gf4 :=
  (if sorted_part Y j is [:: lo; hi] then [:: (odd lo, odd hi)] else [::]) ++
  (if 2 * j == size Y then [::] else
   if sorted_part Y (size Y - j) is [:: lo; hi] then [:: (odd (W + hi), odd (W + lo))] else [::]).

(** None is an erasure. *)
Definition merged needed (seen : seq gf4) :=
  if (needed <= size seen) && constant seen then ohead seen else None.

Definition decoder := seq (option gf4) -> option (seq gf4).

Definition trial n t B (decode : decoder) (Y : readout) W needed :=
  if decode [seq merged needed (copies Y W j) | j <- iota 1 n./2] is Some x then
    let c := from_symbols x (nseq (odd n) (odd (W + wt (from_symbols x [::])))) in
    if in_mirror n B c && (cost [:: c] Y <= 2 * t) then Some c else None
  else None.

(** A lone copy is first trusted, then erased. *)
Definition mirror_decode n t B decode Y :=
  if vote_weight Y is Some W then
    if trial n t B decode Y W 1 is Some c then Some c else trial n t B decode Y W 2
  else None.

(** A bounded-distance decoder finds the codeword with 2 errors + erasures < d. On other inputs it
    may return anything. *)
Definition symbol_cost (a : gf4) (b : option gf4) := if b is Some s then 2 * (s != a) else 1.
Definition word_cost x y := sumn [seq symbol_cost q.1 q.2 | q <- zip x y].

Definition decodes_within (B : component gf4) d (decode : decoder) := forall u y,
  size u = dimension B -> size y = block_length B ->
  word_cost (encode B u) y < d -> decode y = Some (encode B u).

(** One such decoder, for short codes. *)
Definition decode_by_search (B : component gf4) d : decoder :=
  let codewords := map (encode B) (strings_over gf4_symbols (dimension B)) in
  fun y => ohead [seq x <- codewords | word_cost x y < d].

(** ** Statements *)

Definition mirror_order := forall n t B c, mirror_params n t B -> in_mirror n B c -> is_ordered c.

Definition mirror_reduction := forall a b,
  size a = size b -> is_ordered a -> is_ordered b -> wt a = wt b ->
  2 * hamming (symbols a) (symbols b) - 1 <= distance (M a) (M b).

(** On any component of distance t + 1. The BCH component of each code [mirror:n=,t=] is one. *)
Definition mirror_theorem := forall n t,
  (forall B, mirror_params n t B ->
     built_from (mirror_source n B) (mirror_codeword B) (in_mirror n B) /\
     corrects (single (in_mirror n B)) t) /\
  (let B := mirror_component n t in 4 * t <= n -> 2 * checks B < uphalf n -> mirror_params n t B).

(** With any bounded-distance decoder of the component, the decoder meets the contract: it returns
    the codeword with 2e + f <= 2t, or else nothing. mirror_euclid.v supplies that decoder. *)
Definition mirror_decoder_any := forall n t B, mirror_params n t B ->
  decodes_within B (t + 1) (decode_by_search B (t + 1)) /\
  forall decode Y c, decodes_within B (t + 1) decode -> size Y = n ->
    mirror_decode n t B decode Y = Some c <-> in_mirror n B c /\ cost [:: c] Y <= 2 * t.

(** ** Instances *)

Definition mirror_theorem_instance :=
  let B := mirror_component 14 2 in let C := single (in_mirror 14 B) in
  [/\ mirror_params 14 2 B, corrects C 2 & two_codewords C].

Definition mirror_order_instance :=
  let C := in_mirror 14 (mirror_component 14 2) in
  (forall c, C c -> is_ordered c) /\ two_codewords (single C).

Definition mirror_reduction_instance :=
  let a := map odd [:: 0; 0; 0; 0; 0; 1] in let b := map odd [:: 0; 0; 0; 1; 0; 0] in
  2 * hamming (symbols a) (symbols b) - 1 <= distance (M a) (M b) /\
  hamming (symbols a) (symbols b) = 2.
