(** * h strings at once (Section III-B; spec/constructions/interleaved.py)

    Indices count from 0 here, so the paper's w_{s,j} is [w z (s - 1) (j - 1)]. The paper has
    h > 1 and k >= 1. The theorems need neither. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div.
From Affixcodes Require Import spec.model spec.components.

(** ** Words of several strings *)

(** Item s of c_1, reversed c_1, c_2, reversed c_2, ... *)
Definition side (c : word) s : bits :=
  let c_i := nth [::] c s./2 in if odd s then rev c_i else c_i.

(** wt(c_1[l]) <= wt(reversed c_1[l]) <= ... <= wt(reversed c_h[l]), for l = 1, ..., up_to. *)
Definition chain (c : word) l :=
  flatten [seq [:: prefix_weight c_i l; suffix_weight c_i l] | c_i <- c].
Definition chain_holds (c : word) up_to := all (fun l => sorted leq (chain c l)) (iota 1 up_to).

(** The code that an encoder makes from a set of inputs. *)
Definition codewords (source : word -> bool) (codeword : word -> word) : code :=
  fun c => exists2 x, source x & c = codeword x.

(** A readout with at most t errors fixes the codeword, and that fixes the inputs, in order. *)
Definition recovers (source : word -> bool) (codeword : word -> word) t :=
  corrects (codewords source codeword) t /\
  forall x y, source x -> source y -> codeword x = codeword y -> x = y.

(** ** The map phi_k *)

Section Phi.
Variable z : word.
Local Notation h := (size z).
Local Notation k := (length_of z).

(** For odd k, both halves of a string end with its middle bit, as in the paper's z-bar. *)
Definition w s j : bool := nth false (side z s) j.

(** r_j: 1 where column j descends. *)
Definition indicator j : bits :=
  pairmap (fun above below => above && ~~ below) false [seq w s j | s <- iota 0 (2 * h)].

(** u_{s,j}. *)
Definition short_string s j : bits :=
  let ones := prefix_weight (indicator j) (s + 1) in nseq (h - ones) false ++ nseq ones true.

Definition v s blocks : bits := flatten [seq short_string s j ++ [:: w s j] | j <- iota 0 blocks].

(** For odd k, the second half lacks its last block. [uphalf k] is k/2, rounded up. *)
Definition phi : word := [seq v (2 * i) (uphalf k) ++ rev (v (2 * i + 1) k./2) | i <- iota 0 h].

End Phi.

(** The paper's own words for odd k: repeat the middle bit, apply phi_{k+1}, and delete a block. *)
Definition phi_by_deletion (z : word) : word :=
  let h := size z in let m := uphalf (length_of z) in
  let z_bar := [seq take m z_i ++ drop (m - 1) z_i | z_i <- z] in
  [seq take (m * (h + 1)) c ++ drop ((m + 1) * (h + 1)) c | c <- phi z_bar].

(** Where the bits of z_i stand in c_i, from 1. The printed proofs have j(h + 1) throughout. *)
Definition data_positions h k :=
  [seq if j <= uphalf k then j * (h + 1) else (j - 1) * (h + 1) + 1 | j <- iota 1 k].
Definition data_strings h k (c : word) : word :=
  [seq [seq nth false c_i (position - 1) | position <- data_positions h k] | c_i <- c].

(** ** The code interleaved: h messages, each through a component A, and then phi *)

Definition interleaved_codeword (A : component bool) (x : word) := phi (map (encode A) x).

Definition in_interleaved h (A : component bool) (c : word) :=
  let x := map (take (dimension A)) (data_strings h (block_length A) c) in
  has_shape h (dimension A) x && (interleaved_codeword A x == c).

(** ** Statements *)

Definition lemma_10 := forall h k z,
  ~~ odd k -> has_shape h k z -> chain_holds (phi z) (k * (h + 1))./2.
Definition lemma_10_instance :=
  (forall z, has_shape 2 6 z -> chain_holds (phi z) 9) /\
  two_codewords (codewords (has_shape 2 6) phi).

(** As printed. This is false: ../theory proves its negation, from the witness below. *)
Definition lemma_11 := forall h k z,
  1 < h -> 1 <= k -> has_shape h k z -> chain_holds (phi z) (uphalf (k * (h + 1))).
Definition lemma_11_instance := let z := [:: [:: true]; [:: false]] in
  [/\ has_shape 2 1 z, phi z = [:: [:: false; false; true]; [:: false; true; false]]
    & chain (phi z) 1 = [:: 0; 1; 0; 0]].

Definition lemma_11_repaired := forall h k z,
  has_shape h k z -> chain_holds (phi z) (k./2 * (h + 1)).
Definition lemma_11_repaired_instance :=
  (forall z, has_shape 2 5 z -> chain_holds (phi z) 6) /\
  two_codewords (codewords (has_shape 2 5) phi).

(** The second line says that for odd k, too, [phi] is the paper's map. *)
Definition theorem_12 := forall h k,
  recovers (has_shape h k) phi 0 /\
  forall z, odd k -> has_shape h k z -> phi z = phi_by_deletion z.
Definition theorem_12_instance :=
  [/\ recovers (has_shape 3 4) phi 0, recovers (has_shape 3 5) phi 0,
      forall z, has_shape 3 5 z -> phi z = phi_by_deletion z &
      two_codewords (codewords (has_shape 3 5) phi)].

Definition theorem_12_positions_repaired := forall h k z,
  has_shape h k z -> data_strings h k (phi z) = z.
Definition theorem_12_positions_repaired_instance :=
  (forall z, has_shape 3 5 z -> data_strings 3 5 (phi z) = z) /\
  two_codewords (codewords (has_shape 3 5) phi).

(** A_k is any set of strings that corrects 4t errors. *)
Definition corrects_bits (A_k : bits -> bool) errors :=
  forall x y, A_k x -> A_k y -> size x = size y -> x <> y -> 2 * errors < hamming x y.
Definition strings_from (A_k : bits -> bool) h k (z : word) := has_shape h k z && all A_k z.

Definition theorem_13_any := forall A_k h k t,
  corrects_bits A_k (4 * t) -> recovers (strings_from A_k h k) phi t.

(** The code interleaved:h=,k=,t=. *)
Definition theorem_13_bch := forall h k t, let A := bch_for_length k (8 * t + 1) in
  let source := has_shape h (dimension A) in
  0 < dimension A ->
  recovers source (interleaved_codeword A) t /\
  forall c, in_interleaved h A c <-> codewords source (interleaved_codeword A) c.

Definition theorem_13 := theorem_13_any /\ theorem_13_bch.

(** The repetition codes of lengths 17 and 18, and the BCH codes of lengths 31 and 50. *)
Definition theorem_13_instance :=
  (forall k, k \in [:: 17; 18] ->
     let source := strings_from (pred2 (nseq k false) (nseq k true)) 2 k in
     recovers source phi 2 /\ two_codewords (codewords source phi)) /\
  (forall k, k \in [:: 31; 50] -> let A := bch_for_length k (8 * 2 + 1) in
     recovers (has_shape 2 (dimension A)) (interleaved_codeword A) 2 /\
     two_codewords (in_interleaved 2 A)).
