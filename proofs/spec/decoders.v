(** * The decoders of the codes for one string (Section III-A; spec/code.py, spec/constructions/)

    The theorems of single.v say that only one codeword fits a readout. These say that the
    algorithm in each proof finds it. Each is stated for any decoder of the component, and then
    for Euclid's, of which nothing is assumed. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div.
From Affixcodes Require Import spec.model spec.components spec.single spec.euclid.

(** ** A code with its decoder *)

Record codec (S : Type) := Codec {
  strings : nat;  (* h *)
  radius : nat;  (* t *)
  is_input : S -> bool;
  codeword_of : S -> word;
  reconstruct : readout -> option S }.  (* the algorithm in the proof, extended to erasures *)
Arguments Codec {S}.
Arguments strings {S}.
Arguments radius {S}.
Arguments is_input {S}.
Arguments codeword_of {S}.
Arguments reconstruct {S}.

Definition only_if {S} (test : S -> bool) (found : option S) :=
  if found is Some x then if test x then Some x else None else None.

(** The proofs' "without loss of generality": drop extra masses, and pad with the mass 0. *)
Definition filled h (Y : readout) : readout :=
  [seq nseq (2 * h - size Y_j) 0 ++ take (2 * h) (sort leq Y_j) | Y_j <- Y].

(** The decoder as the paper runs it, with no erasures and no final check of the distance. *)
Definition proof_decode {S} (D : codec S) Y :=
  only_if (is_input D) (reconstruct D (filled (strings D) Y)).

(** The decoder as the package runs it. *)
Definition contract_decode {S} (D : codec S) Y :=
  only_if (fun x => is_input D x && (cost (codeword_of D x) Y <= 2 * radius D)) (reconstruct D Y).

(** The paper's decoder recovers the input from any t errors. The package's decoder returns the
    input whose codeword has 2e + f <= 2t, and refuses the readout if there is none. *)
Definition decodes {S} (D : codec S) := forall x Y,
  let c := codeword_of D x in
  [/\ is_input D x -> size Y = length_of c -> distance (compose c) Y <= radius D ->
        proof_decode D Y = Some x,
      is_input D x -> size Y = length_of c -> cost c Y <= 2 * radius D ->
        contract_decode D Y = Some x &
      contract_decode D Y = Some x -> is_input D x /\ cost c Y <= 2 * radius D].

(** ** Reading a readout of h strings *)

(** The sorted masses of size j, or [None] if there are not 2h. Size 0 holds only zeros. *)
Definition masses_read h (Y : readout) j :=
  if j is 0 then Some (nseq (2 * h) 0)
  else if size (part Y j) == 2 * h then Some (sort leq (part Y j)) else None.

(** b_j mod p, where b_j is the lesser mass of size j. *)
Definition residue_read p Y j := omap (fun masses => head 0 masses %% p) (masses_read 1 Y j).

(** Proposition 8: (b_j - b_{j-1}) mod 2, where b_j is the mass of a given rank, from 0. *)
Definition bit_read h rank Y j :=
  if (masses_read h Y j.-1, masses_read h Y j) is (Some before, Some after)
  then Some (odd (nth 0 before rank) (+) odd (nth 0 after rank)) else None.

(** Each word decoded in the component, or [None] if one of them is refused. *)
Definition decode_each (decode : component_decoder bool) words :=
  let found := map decode words in if all isSome found then Some (pmap id found) else None.

(** c_j = (s_j - s_{j-1}) mod p. *)
Definition differences_mod p (s : seq nat) := pairmap (fun a b => (b + (p - a)) %% p) 0 s.

Definition binary_differences p s : option bits :=
  let c := differences_mod p s in if all (fun a => a <= 1) c then Some (map odd c) else None.

(** ** Lemma 5: decode the lesser masses in the GRS code, and take differences *)

Definition grs_codec n t p alpha omega (decode : seq nat -> component_decoder nat) :=
  Codec 1 t (in_grs n t p alpha omega) (fun c => [:: c]) (fun Y =>
    obind (binary_differences p)
          (decode (nseq (2 * t) 0) [seq residue_read p Y j | j <- iota 1 n])).

Definition lemma_5_proof := forall n t p alpha omega,
  grs_params n p alpha omega ->
  let D := grs_codec n t p alpha omega in
  (forall decode, coset_decoder n p alpha omega (2 * t) decode -> decodes (D decode)) /\
  decodes (D (grs_decode p alpha omega (2 * t))).

(** ** Theorem 6: the same at the ends of the blocks, which are the sizes j(2p - 1) (erratum 3) *)

Definition unary_codec n1 t p alpha omega (decode : seq nat -> component_decoder nat) :=
  Codec 1 t (unary_source n1 t p alpha omega) (fun c => [:: unary_codeword p c]) (fun Y =>
    omap (differences_mod p)
         (decode (nseq (2 * t) 0) [seq residue_read p Y (j * (2 * p - 1)) | j <- iota 1 n1])).

Definition theorem_6_proof_repaired := forall n1 t p alpha omega,
  grs_params n1 p alpha omega ->
  let D := unary_codec n1 t p alpha omega in
  (forall decode, coset_decoder n1 p alpha omega (2 * t) decode -> decodes (D decode)) /\
  decodes (D (grs_decode p alpha omega (2 * t))).

(** ** Theorem 7: the first n2 sizes give the syndrome, and the next n1 the string (erratum 4) *)

Definition to_number : bits -> nat := foldl (fun number (b : bool) => 2 * number + b) 0.

Definition syndrome_codec n1 t p alpha B
    (decode_B : component_decoder bool) (decode : seq nat -> component_decoder nat) :=
  let n2 := block_length B in
  Codec 1 t (in_ordered n1) (fun w => [:: syndrome_codeword t p alpha B w]) (fun Y =>
    let parity j := omap (fun masses => odd (sumn masses)) (masses_read 1 Y j) in
    if decode_B (map parity (iota 1 n2)) is Some v then
      let syndrome := map to_number (reshape (nseq (2 * t) (symbol_bits p)) v) in
      obind (binary_differences p)
            (decode syndrome [seq residue_read p Y (n2 + j) | j <- iota 1 n1])
    else None).

(** The decoder reads the syndrome from the start of B's codeword, so B must be systematic. *)
Definition theorem_7_proof_repaired := forall n1 t p alpha,
  let D := syndrome_codec n1 t p alpha in
  (forall B decode_B decode,
     syndrome_params n1 t p alpha B -> is_systematic B -> has_distance B (2 * t + 1) ->
     bounded_decoder B (2 * t + 1) decode_B ->
     coset_decoder n1 p alpha (nseq n1 1) (2 * t) decode -> decodes (D B decode_B decode)) /\
  (forall n2, let B := bch_for_length n2 (2 * t + 1) in
     syndrome_params n1 t p alpha B ->
     decodes (D B (bch_decode_for_length n2 (2 * t + 1)) (grs_decode p alpha (nseq n1 1) (2 * t)))).

(** ** Theorem 9: decode the last n2 bits of Proposition 8's string in A *)

Definition systematic_codec t A (decode : component_decoder bool) :=
  Codec 1 t (in_ordered (dimension A)) (fun w => [:: systematic_codeword A w]) (fun Y =>
    omap (take (dimension A))
         (decode [seq bit_read 1 0 Y (checks A + j) | j <- iota 1 (block_length A)])).

Definition theorem_9_proof := forall t, let d := 4 * t + 1 in
  (forall A decode, is_systematic A -> has_distance A d -> bounded_decoder A d decode ->
     decodes (systematic_codec t A decode)) /\
  (forall n1,
     decodes (systematic_codec t (bch_for_dimension n1 d) (bch_decode_for_dimension n1 d))).

(** ** Instances *)

(** D decodes, and returns x from a readout with one error and two erasures after size j. *)
Definition decodes_for_example {S} (D : codec S) x j :=
  let X := compose (codeword_of D x) in
  let Y := take j X ++ [:: map succn (part X (j + 1)); [::]; [::]] ++ drop (j + 3) X in
  [/\ decodes D, cost (codeword_of D x) Y = 4 & contract_decode D Y = Some x].

Definition lemma_5_proof_instance :=
  let omega := [:: 1; 5; 2; 6; 3] in
  decodes_for_example (grs_codec 5 2 7 (iota 1 5) omega (grs_decode 7 (iota 1 5) omega 4))
    (nseq 5 true) 1.

Definition theorem_6_proof_repaired_instance :=
  decodes_for_example
    (unary_codec 5 2 7 (iota 1 5) (nseq 5 1) (grs_decode 7 (iota 1 5) (nseq 5 1) 4)) (iota 1 5) 12.

Definition theorem_7_proof_repaired_instance :=
  decodes_for_example
    (syndrome_codec 5 2 7 (iota 1 5) (bch_for_length 22 5)
       (bch_decode_for_length 22 5) (grs_decode 7 (iota 1 5) (nseq 5 1) 4))
    (nseq 5 true) 21.

Definition theorem_9_proof_instance :=
  decodes_for_example (systematic_codec 2 (bch_for_dimension 7 9) (bch_decode_for_dimension 7 9))
    (nseq 7 true) 21.
