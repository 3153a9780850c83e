(** The BCH codes that the constructions choose have their designed distance. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div prime zify.
From Affixcodes Require Import spec.model spec.components spec.distances.
From Affixcodes Require Import theory.sequences theory.binary_field theory.bch.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma bch_good m k d : 0 < m -> block_length (bch m k d) < 2 ^ m ->
  has_distance (bch m k d) d /\ is_systematic (bch m k d).
Proof.
case/realization=> F [x real] fits.
by split; [apply: (binary_distance real) | apply: bch_systematic].
Qed.

Lemma bch4_good m k d first_root : let B := bch4 m k d first_root in
  0 < m -> ~~ odd m -> block_length B < 2 ^ m -> has_distance B d /\ is_systematic B.
Proof.
move=> B /realization[F [x real]] even fits.
by split; [apply: (quaternary_distance real) | apply: bch_systematic].
Qed.

Theorem bch_bound_holds : bch_bound.
Proof.
by split; [apply: consecutive_roots_holds | split; [apply: bch_good | apply: bch4_good]].
Qed.

Theorem bch_bound_instance_holds : bch_bound_instance.
Proof.
have [bound [binary quaternary]] := bch_bound_holds.
split; [| exact: (binary 4 7 5 isT isT).1 | exact: (quaternary 4 11 3 1 isT isT isT).1].
have [F [alpha /x_primitive order]] := @realization 4 isT.
by exists F, alpha; split=> // C x y; apply: (bound F 15).
Qed.

Lemma bit_lengthP n m : bit_length n <= m -> n < 2 ^ m.
Proof.
case: n => [_|n le_m]; first by rewrite expn_gt0.
by apply: leq_trans (@trunc_log_ltn 2 _ isT) _; rewrite leq_exp2l.
Qed.

Lemma no_message (T : eqType) (x0 : T) alphabet element m f roots d :
  has_distance (bch_over x0 alphabet element m f roots 0) d.
Proof. by split=> [u u0|[|//] [|//] _ _ []]; rewrite ?size_bch_encode ?u0. Qed.

Lemma bch_for_length_distance n d : has_distance (bch_for_length n d) d.
Proof.
rewrite /bch_for_length; set m := maxn _ _; set r := size _.
have [/eqP ->|rn] := leqP n r; first exact: no_message.
have fits : n < 2 ^ m by apply/bit_lengthP/leq_maxr.
by case: (@bch_good m (n - r) d) => //=; rewrite -/r; lia.
Qed.

Lemma bch_for_length_good n d : let A := bch_for_length n d in
  0 < dimension A -> [/\ block_length A = n, has_distance A d & is_systematic A].
Proof.
move=> A; rewrite [dimension A]/= subn_gt0 => /ltnW/subnK length.
by split; [| apply: bch_for_length_distance | apply: bch_systematic].
Qed.

Lemma bch4_for_length_good n d first_root : let B := bch4_for_length n d first_root in
  checks B <= n -> [/\ block_length B = n, has_distance B d & is_systematic B].
Proof.
rewrite /bch4_for_length; set m := 2 * _; set r := size _.
rewrite /checks [_ - _]/= addKn -/r => /subnK length.
have fits : n < 2 ^ m by apply: bit_lengthP; lia.
by case: (@bch4_good m (n - r) d first_root) => //=; rewrite -/r; lia.
Qed.

Lemma size_bch_roots m d first_root : size (bch_roots m 1 d first_root) <= d * m.
Proof.
apply: leq_trans (size_undup _) _.
by rewrite size_allpairs !size_iota divn1 leq_mul2r leq_subr orbT.
Qed.

Lemma square_le_exp m : m.+4 * m.+4 <= 2 ^ m.+4.
Proof. by elim: m => // m IH; rewrite expnS; move: (2 ^ _) IH => e; nia. Qed.

Lemma degree_for_dimensionP k d : let m := degree_for_dimension k d in
  0 < m /\ block_length (bch m k d) < 2 ^ m.
Proof.
rewrite /degree_for_dimension; set least := maxn _ _; set fits := fun m => _ < _.
have two : 2 <= least by apply: leq_maxl.
have some : has fits (iota least (k + d + 3)).
  apply/hasP; exists (least - 2 + k + d).+4; first by rewrite mem_iota; lia.
  apply: leq_trans (square_le_exp _); have := size_bch_roots (least - 2 + k + d).+4 d 1.
  by move: (size _) => r; move: (least - 2) => l; nia.
split; first by rewrite ltn_addr // ltnW.
by have := nth_find 0 some; rewrite nth_iota // -[X in _ < X](size_iota least) -has_find.
Qed.

Lemma bch_for_dimension_good k d : let A := bch_for_dimension k d in
  has_distance A d /\ is_systematic A.
Proof. by case: (degree_for_dimensionP k d); apply: bch_good. Qed.

Lemma bch_parities m k d u v : let A := bch m k d in
  0 < m -> block_length A < 2 ^ m -> d < 2 ^ m -> size u = k -> size v = k -> u <> v ->
  wt (encode A u) = wt (encode A v) -> d <= hamming (parities (encode A u)) (parities (encode A v)).
Proof. by move=> A /realization[F [x real]]; apply: (binary_parities real). Qed.

Section Systematic.
Variables (T : eqType) (A : component T) (d : nat).
Hypotheses (systematic : is_systematic A) (far : has_distance A d).

Lemma encode_split u : size u = dimension A ->
  exists2 p, encode A u = u ++ p & size p = checks A.
Proof.
move=> uk; exists (drop (dimension A) (encode A u)); last by rewrite size_drop far.1.
by rewrite -{2}(systematic uk) cat_take_drop.
Qed.

Lemma block_length_split (x : T) : block_length A = dimension A + checks A.
Proof.
have uk := size_nseq (dimension A) x; have [p up <-] := encode_split uk.
by rewrite -(far.1 _ uk) up size_cat uk.
Qed.

Lemma singleton_bound (x y : T) : x <> y -> 0 < dimension A -> d <= (checks A).+1.
Proof.
move=> xy /prednK; set u := nseq (dimension A).-1 x => k1.
have uk z : size (z :: u) = dimension A by rewrite /= size_nseq.
apply: leq_trans (far.2 _ _ (uk x) (uk y) _) _; first by case.
have [[p -> <-] [p' -> _]] := (encode_split (uk x), encode_split (uk y)).
rewrite hamming_cat // hamming_cons hammingxx addn0 -add1n.
by rewrite leq_add ?leq_b1 ?hamming_le_size.
Qed.

End Systematic.
