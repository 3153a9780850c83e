(** Theorem 9, and twice its radius on a narrow-sense BCH code. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div zify.
From Affixcodes Require Import spec.model spec.components spec.single.
From Affixcodes Require Import theory.sequences theory.model theory.components.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma ordered_frame w p : is_ordered w -> is_ordered (nseq (size p) false ++ w ++ p).
Proof.
move=> ord; apply/orderedP => j; rewrite !size_cat size_nseq => jn.
rewrite suffix_weightE !rev_cat -catA (prefix_weight_cat (nseq _ _)) (prefix_weight_cat (rev p)).
have inner : j - size p <= size w by lia.
rewrite size_nseq size_rev prefix_weight_zeros !prefix_weight_catl ?size_rev //.
exact: leq_trans (proposition_2_holds ord inner) (leq_addl _ _).
Qed.

Lemma parities_zeros n c : parities (nseq n false ++ c) = nseq n false ++ parities c.
Proof. by rewrite !paritiesE; elim: n => //= n ->. Qed.

Section Construction.
Variables (A : component bool) (d : nat).
Hypotheses (systematic : is_systematic A) (far : has_distance A d).
Local Notation source := (in_ordered (dimension A)).
Local Notation codeword := (systematic_codeword A).

Lemma systematic_built : built_from source codeword (in_systematic A).
Proof.
apply: built_from_origin => w /andP[/eqP wk _].
by rewrite drop_size_cat ?size_nseq // systematic.
Qed.

Lemma size_systematic w : source w -> size (codeword w) = checks A + block_length A.
Proof. by case/andP=> /eqP wk _; rewrite size_cat size_nseq far.1. Qed.

Lemma systematic_ordered w : source w -> is_ordered (codeword w).
Proof.
case/andP=> /eqP wk ord; rewrite /systematic_codeword.
by have [p -> <-] := encode_split systematic far wk; apply: ordered_frame.
Qed.

Lemma systematic_parities w w' : source w -> source w' ->
  hamming (parities (encode A w)) (parities (encode A w'))
  <= distance (M (codeword w)) (M (codeword w')).
Proof.
move=> Sw Sw'; have := parities_le_distance (systematic_ordered Sw) (systematic_ordered Sw').
by rewrite !size_systematic // !parities_zeros hamming_cat // hammingxx; apply.
Qed.

Lemma systematic_construction t : 4 * t < d -> systematic_corrects A t.
Proof.
move=> td; apply: built_corrects systematic_built size_systematic _ => w w' Sw Sw' distinct.
have := systematic_parities Sw Sw'; case/andP: Sw => /eqP wk _; case/andP: Sw' => /eqP w'k _.
have := hamming_differences (parities (encode A w)) (parities (encode A w')).
rewrite !paritiesK => /(leq_trans (far.2 _ _ wk w'k distinct)).
by move: (hamming _ _) => D; lia.
Qed.

End Construction.

Theorem theorem_9_holds : theorem_9.
Proof.
have any t A : is_systematic A -> has_distance A (4 * t + 1) -> systematic_corrects A t.
  by move=> systematic /(systematic_construction systematic); apply; rewrite addn1.
move=> t; split=> [|n1]; first exact: any.
by have [far systematic] := bch_for_dimension_good n1 (4 * t + 1); apply: any.
Qed.

Lemma systematic_bch_far m n1 d w w' : let A := bch m n1 d in
  0 < m -> block_length A < 2 ^ m -> in_ordered n1 w -> in_ordered n1 w' -> w <> w' ->
  d <= distance (M (systematic_codeword A w)) (M (systematic_codeword A w')).
Proof.
move=> A m0 fits Sw Sw' distinct; have [far systematic] := bch_good m0 fits.
have [/andP[/eqP wk _] /andP[/eqP w'k _]] := (Sw, Sw').
have n1_gt0 : 0 < n1 by case: (w) (w') distinct wk w'k => [|? ?] [|? ?] // _ <-.
have singleton : d <= (checks A).+1.
  exact: (singleton_bound systematic far (x := true) (y := false)).
have length : block_length A = n1 + checks A := block_length_split systematic far true.
have [weights|weights] := wt (encode A w) =P wt (encode A w').
  apply: leq_trans (systematic_parities systematic far Sw Sw').
  by apply: bch_parities => //; apply: leq_ltn_trans fits; lia.
apply: leq_trans (different_weights (size_systematic far Sw) (size_systematic far Sw') _).
  by rewrite -/A; lia.
by rewrite !(wt_cat (nseq _ _)) => /addnI.
Qed.

Theorem theorem_9_bch_holds : theorem_9_bch.
Proof.
split=> [m n1 d A m0 fits|n1 t].
  have built := systematic_built (bch_good m0 fits).2.
  move=> _ _ [a /built[w Sw ->] ->] [b /built[w' Sw' ->] ->] distinct.
  by apply: systematic_bch_far => // same; rewrite same in distinct.
have [m0 fits] := degree_for_dimensionP n1 (4 * t + 1); have [far systematic] := bch_good m0 fits.
apply: built_corrects (systematic_built systematic) (size_systematic far) _ => w w' Sw Sw' distinct.
by apply: leq_trans (systematic_bch_far m0 fits Sw Sw' distinct); lia.
Qed.

Theorem theorem_9_bch_instance_holds : theorem_9_bch_instance.
Proof.
have [far correct] := theorem_9_bch_holds.
split; [exact: (far 4 7 5 isT isT) | exact: (correct 7 2).2 |].
pose codeword bit := systematic_codeword (bch_for_dimension 7 9) (nseq 7 bit).
by apply: (@two_strings _ (codeword false) (codeword true)); vm_compute.
Qed.

Theorem theorem_9_instance_holds : theorem_9_instance.
Proof.
have [any on_bch] := theorem_9_holds 2; have [far systematic] := bch_for_dimension_good 11 9.
split; [exact: (any _ systematic far).2 | exact: (on_bch 7).2 |].
by case: theorem_9_bch_instance_holds.
Qed.
