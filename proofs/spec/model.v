(** * The model (Section II; spec/model.py and spec/contract.py)

    The files in this folder hold definitions and statements, and no proof. A statement [s] is
    proved by the theorem [s_holds] in ../theory. Every definition that is not a [Prop] computes.

    Notation: [iota a k] is a, a + 1, ..., a + k - 1; [n./2] rounds down; [%%] is mod; [a - b] is
    0 if b > a; [perm_eq] is equality of multisets; [nth x0 s i] counts from 0. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div binomial.

(** ** Strings *)

Definition bits := seq bool.
Definition word := seq bits.  (* h strings of one length *)

Definition length_of (w : word) := size (head [::] w).
Definition has_shape h n (w : word) := (size w == h) && all (fun c => size c == n) w.

(** All strings of length n over an alphabet, in lexicographic order. *)
Fixpoint strings_over {T} (alphabet : seq T) n : seq (seq T) :=
  if n is k.+1 then let tails := strings_over alphabet k in [seq x :: s | x <- alphabet, s <- tails]
  else [:: [::]].
Definition all_strings n : seq bits := strings_over [:: false; true] n.

Definition hamming {T : eqType} (x y : seq T) := count (fun p => p.1 != p.2) (zip x y).

Definition wt (c : bits) := count id c.
Definition prefix_weight (c : bits) j := wt (take j c).
Definition suffix_weight (c : bits) j := wt (take j (rev c)).
Definition prefix_weights (c : bits) := [seq prefix_weight c j | j <- iota 1 (size c)].
Definition suffix_weights (c : bits) := prefix_weights (rev c).

(** The prefix weights modulo 2, and the inverse map. *)
Definition parities (c : bits) : bits := map odd (prefix_weights c).
Definition differences (x : bits) : bits := pairmap addb false x.

(** The weight condition of Lemma 1. *)
Definition is_ordered (c : bits) :=
  all (fun j => prefix_weight c j <= suffix_weight c j) (iota 1 (size c)./2).
Definition in_ordered n (c : bits) := (size c == n) && is_ordered c.

(** ** Readouts

    A readout is (Y_1, ..., Y_n). Y_j lists the masses of the compositions of size j: any number
    of them, in any order. *)

Definition readout := seq (seq nat).
Definition part (Y : readout) j := nth [::] Y j.-1.

(** M(c_1, ..., c_h): Definition 1, and its multiset union in Section III-B. *)
Definition masses (w : word) j :=
  sort leq (flatten [seq [:: prefix_weight c j; suffix_weight c j] | c <- w]).
Definition compose (w : word) : readout := [seq masses w j | j <- iota 1 (length_of w)].
Definition M (c : bits) := compose [:: c].

(** d(X, Y), for readouts of one length. *)
Definition differing_sizes (X Y : readout) :=
  [seq j <- iota 1 (size X) | ~~ perm_eq (part X j) (part Y j)].
Definition distance (X Y : readout) := size (differing_sizes X Y).

(** f, and 2e + f, where e + f is the distance. *)
Definition erasures (Y : readout) h := count (fun Y_j => size Y_j != 2 * h) Y.
Definition cost (w : word) (Y : readout) := 2 * distance (compose w) Y - erasures Y (size w).

(** ** Codes *)

Definition code := word -> Prop.

(** A set of strings, as a code with h = 1. *)
Definition single (C : bits -> bool) : code := fun w => exists2 c, C c & w = [:: c].

(** The test C accepts exactly the codewords of the members of a source. *)
Definition built_from {S} (source : S -> bool) (codeword : S -> bits) (C : bits -> bool) :=
  forall c, C c <-> exists2 x, source x & c = codeword x.

Definition far_apart (C : code) d :=
  forall a b, C a -> C b -> a <> b -> d <= distance (compose a) (compose b).

(** "One can recover the codeword from Y": no other codeword explains Y. The first line has the
    paper's t errors, and the second the contract's 2e + f <= 2t. *)
Definition corrects (C : code) t :=
  forall a b Y, C a -> C b -> size Y = length_of a ->
    (distance (compose a) Y <= t -> distance (compose b) Y <= t -> a = b) /\
    (cost a Y <= 2 * t -> cost b Y <= 2 * t -> a = b).

Definition two_codewords (C : code) := exists a b, [/\ C a, C b & a <> b].

(** ** Statements *)

(** Distance above 2t leaves at most one codeword with 2e + f <= 2t. *)
Definition unique_decoding := forall (C : code) h n t,
  (forall w, C w -> has_shape h n w) -> far_apart C (2 * t + 1) -> corrects C t.

Definition proposition_2 := forall c j,
  is_ordered c -> j <= size c -> prefix_weight c j <= suffix_weight c j.

(** t_j = (b_j - b_{j-1}) mod 2, where b_j is the least mass of size j. The paper has two masses
    of each size; here Y_j may hold any number. *)
Definition read_bits (Y : readout) : bits := differences [seq odd (head 0 (sort leq y)) | y <- Y].

Definition proposition_8 := forall c Y t,
  is_ordered c -> size Y = size c -> distance (M c) Y <= t -> hamming c (read_bits Y) <= 2 * t.

(** Masses (lo, hi) at size j force (W - hi, W - lo) at size n - j. Size 0 holds (0, 0). *)
Definition mirror_identity := forall c j lo hi,
  j <= size c -> masses [:: c] j = [:: lo; hi] ->
  hi <= wt c /\ masses [:: c] (size c - j) = [:: wt c - hi; wt c - lo].

Definition mirror_distance := forall a b n, size a = n -> size b = n ->
  let sizes := differing_sizes (M a) (M b) in
  let D := count (fun j => 2 * j <= n) sizes in
  (wt a <> wt b -> n./2 + 1 <= distance (M a) (M b)) /\
  (wt a = wt b -> distance (M a) (M b) = 2 * D - has (fun j => 2 * j == n) sizes).

(** Each multiset has exactly one ordered string. So the code [ordered] is a code for t = 0. *)
Definition ordered_count :=
  [/\ forall c, exists! c', is_ordered c' /\ M c' = M c,
      forall n, count is_ordered (all_strings n) = 'C(n + 1, (n + 1)./2) &
      forall n, corrects (single (in_ordered n)) 0].

(** ** Instances

    A statement whose hypotheses contradict each other would be true and useless. So each statement
    [s] has an instance [s_instance]: its conclusion at concrete parameters, usually with two
    codewords to show that the code is not trivial. The instance is proved by applying [s_holds],
    which meets the hypotheses. [map odd] turns a list of the digits 0 and 1 into bits. *)

Definition unique_decoding_instance :=
  let C : code := fun w => w = [:: nseq 5 false] \/ w = [:: nseq 5 true] in
  corrects C 2 /\ two_codewords C.

Definition ordered_count_instance :=
  [/\ exists! c, is_ordered c /\ M c = M (map odd [:: 1; 0; 0; 1; 1; 0]),
      count is_ordered (all_strings 6) = 'C(7, 3),
      corrects (single (in_ordered 6)) 0 & two_codewords (single (in_ordered 6))].

Definition proposition_2_instance :=
  let c := map odd [:: 0; 1; 0; 1; 0; 1] in prefix_weight c 4 <= suffix_weight c 4.

(** Two errors can spoil four bits. *)
Definition proposition_8_instance :=
  let Y := [:: [:: 0; 0]; [:: 1; 1]; [:: 0; 0]; [:: 1; 1]; [:: 0; 0]] in
  let spoiled := hamming (nseq 5 false) (read_bits Y) in spoiled <= 2 * 2 /\ spoiled = 4.

Definition mirror_identity_instance :=
  let c := map odd [:: 0; 0; 1; 0; 1; 1] in 2 <= wt c /\ masses [:: c] 4 = [:: 1; 3].

Definition mirror_distance_instance :=
  let a := map odd [:: 0; 0; 0; 0; 0; 1] in let b := map odd [:: 0; 0; 0; 1; 0; 0] in
  4 <= distance (M a) (M (nseq 6 false)) /\ distance (M a) (M b) = 4.
