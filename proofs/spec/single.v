(** * Codes for one string (Section III-A; spec/constructions/)

    Each construction has a [codeword] map and a membership test. Its theorem says that the test
    accepts exactly the construction's words, and that these correct t errors. S_n of Lemma 1 is
    the set of all ordered strings, so the theorems cover each subset too.

    The theorems drop the printed conditions that no proof needs, such as t < n/2 and p > n.
    Theorem 7 also ADDS a condition: the component B must have room for the whole syndrome, which
    the printed conditions do not ensure (erratum 5 in docs/errata.md). *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div.
From Affixcodes Require Import spec.model spec.components.

(** ** Construction III.1: [grs] *)

(** Equation (1): the sum over j of (the sum over i >= j of omega_i alpha_i^l) c_j is 0. *)
Definition in_D t p alpha omega (c : seq nat) :=
  all (fun l => let row := check_row p alpha omega l in
                sumn [seq sumn (drop j row) * nth 0 c j | j <- iota 0 (size c)] %% p == 0)
      (iota 0 (2 * t)).

Definition in_grs n t p alpha omega (c : bits) :=
  in_ordered n c && in_D t p alpha omega (map nat_of_bool c).

Definition prefix_sums (c : seq nat) := [seq sumn (take j c) | j <- iota 1 (size c)].

(** Equation (1) says that the prefix sums are a GRS codeword. *)
Definition lemma_5_key_step := forall n t p alpha omega c,
  grs_params n p alpha omega -> size c = n ->
  in_D t p alpha omega c = (grs_syndrome p alpha omega (2 * t) (prefix_sums c) == nseq (2 * t) 0).

Definition lemma_5 := forall n t p alpha omega,
  grs_params n p alpha omega -> corrects (single (in_grs n t p alpha omega)) t.

Definition lemma_5_instance :=
  let C := single (in_grs 5 2 7 (iota 1 5) [:: 1; 5; 2; 6; 3]) in corrects C 2 /\ two_codewords C.

Definition lemma_5_key_step_instance := forall c, size c = 5 ->
  in_D 2 7 (iota 1 5) (nseq 5 1) c =
  (grs_syndrome 7 (iota 1 5) (nseq 5 1) (2 * 2) (prefix_sums c) == nseq (2 * 2) 0).

(** ** Construction III.2: [unary] *)

Definition unary_source n1 t p alpha omega (c : seq nat) :=
  [&& size c == n1, all (fun a => a < p) c & in_D t p alpha omega c].

(** c_j ones in the first ceil(n1/2) blocks and p + c_j in the others, then zeros. *)
Definition block_weights p (c : seq nat) :=
  take (uphalf (size c)) c ++ [seq p + a | a <- drop (uphalf (size c)) c].
Definition block p ones : bits := nseq ones true ++ nseq (2 * p - 1 - ones) false.
Definition unary_codeword p c : bits := flatten (map (block p) (block_weights p c)).

Definition in_unary n1 t p alpha omega (v : bits) :=
  let c := [seq wt b %% p | b <- reshape (nseq n1 (2 * p - 1)) v] in
  unary_source n1 t p alpha omega c && (v == unary_codeword p c).

Definition theorem_6 := forall n1 t p alpha omega,
  grs_params n1 p alpha omega ->
  let C := in_unary n1 t p alpha omega in
  built_from (unary_source n1 t p alpha omega) (unary_codeword p) C /\ corrects (single C) t.

Definition theorem_6_instance :=
  let C := single (in_unary 5 2 7 (iota 1 5) (nseq 5 1)) in corrects C 2 /\ two_codewords C.

(** ** Construction III.3: [syndrome]. The component B has length n2. *)

Fixpoint to_bits number width : bits :=
  if width is k.+1 then rcons (to_bits number./2 k) (odd number) else [::].
Definition symbol_bits p := bit_length (p - 1).  (* ceil(log p) *)

Definition syndrome_codeword t p alpha (B : component bool) (w : bits) : bits :=
  let Hx := grs_syndrome p alpha (nseq (size w) 1) (2 * t) (prefix_weights w) in
  let u := flatten [seq to_bits s (symbol_bits p) | s <- Hx] in
  let v := encode B (u ++ nseq (dimension B - size u) false) in
  nseq (block_length B) false ++ w ++ rev (differences v).

Definition in_syndrome n1 t p alpha B (c : bits) :=
  let w := take n1 (drop (block_length B) c) in
  in_ordered n1 w && (c == syndrome_codeword t p alpha B w).

(** Distinct points, and room in B for the syndrome. The paper lacks the second condition. *)
Definition syndrome_params n1 t p alpha (B : component bool) :=
  grs_params n1 p alpha (nseq n1 1) && (2 * t * symbol_bits p <= dimension B).

Definition syndrome_corrects n1 t p alpha B :=
  let C := in_syndrome n1 t p alpha B in
  built_from (in_ordered n1) (syndrome_codeword t p alpha B) C /\ corrects (single C) t.

(** On any component of distance 2t + 1, and on the BCH code of any length n2. *)
Definition theorem_7 := forall n1 t p alpha,
  (forall B, syndrome_params n1 t p alpha B -> has_distance B (2 * t + 1) ->
     syndrome_corrects n1 t p alpha B) /\
  (forall n2, let B := bch_for_length n2 (2 * t + 1) in
     syndrome_params n1 t p alpha B -> syndrome_corrects n1 t p alpha B).

Definition theorem_7_instance :=
  let C n2 := single (in_syndrome 5 2 7 (iota 1 5) (bch_for_length n2 5)) in
  [/\ corrects (C 22) 2, corrects (C 31) 2 & two_codewords (C 22)].

(** ** Construction III.4: [systematic]. The component A has dimension n1 and length n2. *)

Definition systematic_codeword (A : component bool) w : bits := nseq (checks A) false ++ encode A w.

Definition in_systematic A (c : bits) :=
  let w := take (dimension A) (drop (checks A) c) in
  in_ordered (dimension A) w && (c == systematic_codeword A w).

Definition systematic_corrects A t :=
  built_from (in_ordered (dimension A)) (systematic_codeword A) (in_systematic A) /\
  corrects (single (in_systematic A)) t.

(** On any systematic component that corrects 2t errors, and on the BCH code of any dimension. *)
Definition theorem_9 := forall t,
  (forall A, is_systematic A -> has_distance A (4 * t + 1) -> systematic_corrects A t) /\
  (forall n1, systematic_corrects (bch_for_dimension n1 (4 * t + 1)) t).

Definition theorem_9_instance :=
  let C n1 := single (in_systematic (bch_for_dimension n1 9)) in
  [/\ corrects (C 11) 2, corrects (C 7) 2 & two_codewords (C 7)].

(** Ours: on a narrow-sense BCH code, the construction has the whole designed distance. So the
    code [systematic:n1=,t=] corrects 2t errors. *)
Definition theorem_9_bch :=
  (forall m n1 d, let A := bch m n1 d in
     0 < m -> block_length A < 2 ^ m -> far_apart (single (in_systematic A)) d) /\
  (forall n1 t, systematic_corrects (bch_for_dimension n1 (4 * t + 1)) (2 * t)).

Definition theorem_9_bch_instance :=
  let C := single (in_systematic (bch_for_dimension 7 9)) in
  [/\ far_apart (single (in_systematic (bch 4 7 5))) 5, corrects C 4 & two_codewords C].
