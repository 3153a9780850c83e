(** The distance of GRS codes. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div prime fintype bigop.
From mathcomp Require Import ssralg poly zmodp matrix mxalgebra.
From Affixcodes Require Import spec.model spec.components spec.distances theory.sequences.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section AnyField.
Variable F : fieldType.

(** Test the checks against a polynomial with a root at each point of the support but one. *)
Lemma few_terms_vanish n r (a e : nat -> F) :
  {in gtn n &, injective a} ->
  (forall l, (l < r)%N -> \sum_(i < n) e i * a i ^+ l = 0) ->
  (count (fun i => e i != 0%R) (iota 0 n) <= r)%N -> forall i, (i < n)%N -> e i = 0.
Proof.
move=> a_inj checks light i lt_in; apply/eqP; apply: contraT => ei.
pose support := [seq j <- iota 0 n | e j != 0].
have memS j : (j \in support) = (e j != 0) && (j < n)%N by rewrite mem_filter mem_iota.
have others j : (j \in rem i support) = [&& j != i, e j != 0 & (j < n)%N].
  by rewrite rem_filter ?filter_uniq ?iota_uniq // mem_filter memS.
pose q := \prod_(z <- map a (rem i support)) ('X - z%:P).
have small : (size q <= r)%N.
  have Si : i \in support by rewrite memS ei.
  by rewrite size_prod_XsubC size_map -[_.+1](perm_size (perm_to_rem Si)) size_filter.
have : \sum_(j < n) e j * q.[a j] = 0.
  under eq_bigr do rewrite (horner_coef_wide _ small) mulr_sumr.
  rewrite exchange_big big1 // => l _; under eq_bigr do rewrite mulrCA.
  by rewrite -mulr_sumr checks ?mulr0.
rewrite (bigD1 (Ordinal lt_in)) //= big1 ?addr0 => [/eqP|j ji].
  rewrite mulf_eq0 (negbTE ei) -rootE root_prod_XsubC => /mapP[j].
  by rewrite others => /and3P[ji _ jn] /a_inj ij; rewrite ij ?eqxx in ji.
have [->|ej] := eqVneq (e j) 0; first by rewrite mul0r.
by apply/eqP; rewrite mulf_eq0 -rootE root_prod_XsubC map_f ?orbT // others ej ltn_ord !andbT.
Qed.

(** The same, for two words over an alphabet that [v] maps into the field. *)
Lemma equal_checks_far (T : eqType) (x0 : T) (v : T -> F) n r (a w : nat -> F) x y :
  {in gtn n &, injective a} -> (forall i, (i < n)%N -> w i != 0) ->
  size x = n -> size y = n -> {in x & y, injective v} ->
  (forall l, (l < r)%N -> \sum_(i < n) w i * a i ^+ l * v (nth x0 x i)
                        = \sum_(i < n) w i * a i ^+ l * v (nth x0 y i)) ->
  x <> y -> (r < hamming x y)%N.
Proof.
move=> a_inj w0 xn yn v_inj checks xy; rewrite ltnNge; apply/negP => near; apply: xy.
apply: (@eq_from_nth _ x0) => [|i]; rewrite xn // => lt_in.
pose e i := w i * (v (nth x0 x i) - v (nth x0 y i)).
suff /eqP : e i = 0.
  by rewrite mulf_eq0 (negbTE (w0 _ _)) // subr_eq0 => /eqP/v_inj; apply; rewrite mem_nth ?xn ?yn.
apply: (few_terms_vanish (r := r) a_inj) lt_in => [l lr|].
  by under eq_bigr do rewrite mulrAC mulrBr; rewrite sumrB checks ?subrr.
apply: leq_trans near; rewrite (hammingE x0 xn yn); apply: sub_count => j.
by apply: contraNN => /eqP same; rewrite /e same subrr mulr0.
Qed.

Lemma grs_zero n r (alpha omega : seq F) : grs_word n r alpha omega (nseq n 0).
Proof.
by split=> [|l _]; rewrite ?size_nseq // big1 // => i _; rewrite nth_nseq if_same mulr0.
Qed.

(** r checks on r + 1 positions have a nonzero solution. *)
Lemma grs_light n r (alpha omega : seq F) : (r < n)%N ->
  exists x, [/\ grs_word n r alpha omega x, x <> nseq n 0 & (hamming x (nseq n 0%R) <= r.+1)%N].
Proof.
move=> rn; pose H := \matrix_(i < r.+1, l < r) (omega`_i * alpha`_i ^+ l).
have /rowV0Pn[u /sub_kermxP uH /rV0Pn[i ui]] : kermx H != 0.
  by rewrite -mxrank_eq0 mxrank_ker subn_eq0 -ltnNge ltnS rank_leq_col.
pose e j := if (j < r.+1)%N then u 0 (inord j) else 0.
exists (mkseq e n); split.
- split=> [|l lr]; first exact: size_mkseq.
  move/rowP/(_ (Ordinal lr)): uH; rewrite !mxE; apply: etrans.
  rewrite [RHS](eq_bigr (fun j : 'I_r.+1 => omega`_j * alpha`_j ^+ l * u 0 (inord j))); last first.
    by move=> j _; rewrite mxE inord_val mulrC.
  rewrite (big_ord_widen n (fun j => omega`_j * alpha`_j ^+ l * u 0 (inord j))) // [RHS]big_mkcond.
  by apply: eq_bigr => j _; rewrite nth_mkseq // /e; case: ifP; rewrite ?mulr0.
- move=> /(congr1 (nth 0 ^~ i)) /eqP; rewrite nth_nseq if_same nth_mkseq ?(leq_trans _ rn) //.
  by rewrite /e ltn_ord inord_val (negbTE ui).
rewrite (@hammingE _ 0 n) ?size_mkseq ?size_nseq // -size_filter -(size_iota 0 r.+1).
apply: uniq_leq_size => [|j]; first by rewrite filter_uniq ?iota_uniq.
rewrite mem_filter !mem_iota nth_nseq if_same => /and3P[+ _ jn].
by rewrite nth_mkseq // /e add0n; case: ifP; rewrite ?eqxx.
Qed.

End AnyField.

Lemma grs_is_mds_holds : grs_is_mds.
Proof.
move=> F n k alpha omega /andP[k0 kn] an distinct wn nonzero C; rewrite addn1.
have far x y : C x -> C y -> x <> y -> (n - k < hamming x y)%N.
  move=> [xn xC] [yn yC]; apply: (@equal_checks_far _ _ 0 id n _ (nth 0 alpha) (nth 0 omega)) => //.
  - by rewrite -an; apply/uniqP.
  - by move=> i lt_in; apply: contraNneq nonzero => <-; rewrite mem_nth ?wn.
  by move=> l lr; rewrite xC ?yC.
split=> //; have [|x [Cx x0 light]] := @grs_light F n (n - k) alpha omega.
  by rewrite ltn_subrL k0 (leq_trans k0).
have C0 : C (nseq n 0) by apply: grs_zero.
by exists x, (nseq n 0); split=> //; apply/eqP; rewrite eqn_leq light far.
Qed.

Local Close Scope ring_scope.

Lemma dotE n x y : size x = n -> size y = n -> dot x y = \sum_(i < n) nth 0 x i * nth 0 y i.
Proof.
move=> xn yn; rewrite /dot sumnE big_map (big_nth (0, 0)) size_zip xn yn minnn big_mkord.
by apply: eq_bigr => i _; rewrite nth_zip ?xn.
Qed.

Lemma size_check_row n p alpha omega l :
  grs_params n p alpha omega -> size (check_row p alpha omega l) = n.
Proof.
by case/and5P=> _ /eqP an _ _ /andP[/eqP wn _]; rewrite size_map size_zip an wn minnn.
Qed.

Section PrimeField.
Variables (n p : nat) (alpha omega : seq nat).
Hypothesis params : grs_params n p alpha omega.

Let p_prime : prime p. Proof. by case/andP: params. Qed.
Let residue (a : nat) : 'F_p := a%:R%R.

Lemma residue_eq a b : residue a = residue b <-> a = b %[mod p].
Proof.
split=> [/(congr1 val)|ab]; first by rewrite /= !val_Fp_nat.
by rewrite /residue -Fp_nat_mod // ab Fp_nat_mod.
Qed.

Lemma residue_check l x : size x = n ->
  residue (dot (check_row p alpha omega l) x %% p) =
  (\sum_(i < n) residue (nth 0%N omega i) * residue (nth 0%N alpha i) ^+ l
                * residue (nth 0%N x i))%R.
Proof.
case/and5P: params => _ /eqP an _ _ /andP[/eqP wn _] xn.
rewrite /residue Fp_nat_mod // (dotE (size_check_row l params) xn) natr_sum.
apply: eq_bigr => i _; rewrite natrM (nth_map (0, 0)) ?size_zip ?an ?wn ?minnn //.
rewrite nth_zip ?an // Fp_nat_mod // natrM; congr (_ * _ * _)%R.
by elim: l => //= l IH; rewrite Fp_nat_mod // natrM IH exprS.
Qed.

Lemma grs_syndrome_mod r x : size x = n ->
  grs_syndrome p alpha omega r [seq a %% p | a <- x] = grs_syndrome p alpha omega r x.
Proof.
move=> xn; apply: eq_map => l; rewrite -[LHS]modn_mod -[RHS]modn_mod; apply/residue_eq.
rewrite !residue_check ?size_map //; apply: eq_bigr => i _.
by rewrite (nth_map 0) ?xn // /residue Fp_nat_mod.
Qed.

Lemma grs_far r x y : size x = n -> size y = n ->
  all (fun a => a < p) x -> all (fun a => a < p) y ->
  grs_syndrome p alpha omega r x = grs_syndrome p alpha omega r y -> x <> y -> r < hamming x y.
Proof.
case/and5P: params => _ /eqP an distinct /(all_nthP 0) ap /andP[/eqP wn /(all_nthP 0) wp].
have small a b : a < p -> b < p -> residue a = residue b -> a = b.
  by move=> lt_a lt_b /residue_eq; rewrite !modn_small.
move=> xn yn /allP xp /allP yp /eq_in_map same.
pose at_index s := residue \o nth 0 s.
apply: (@equal_checks_far _ _ 0 residue n r (at_index alpha) (at_index omega)) => //.
- by rewrite -an => i j ia ja /(small _ _ (ap i ia) (ap j ja)); apply: (uniqP 0 distinct).
- rewrite -wn => i /wp /andP[w0 lt_w]; apply: contraTneq w0.
  by move=> /(small _ 0 lt_w (prime_gt0 p_prime)) ->.
- by move=> a b /xp lt_a /yp; apply: small.
by move=> l lr; rewrite -!residue_check // same // mem_iota.
Qed.

End PrimeField.

Theorem section_ii_grs_holds : section_ii_grs.
Proof. by split=> [|n p alpha omega r x y /grs_far]; [apply: grs_is_mds_holds | apply]. Qed.

Theorem section_ii_grs_instance_holds : section_ii_grs_instance.
Proof.
have [mds far] := section_ii_grs_holds; split; last exact: (far 5 7 (iota 1 5) (nseq 5 1)).
pose alpha : seq 'F_5 := [seq i%:R%R | i <- iota 0 5]; pose omega : seq 'F_5 := nseq 5 1%R.
have [_ [x [y apart]]] := mds _ 5 1 alpha omega isT erefl isT erefl isT.
by eexists _, alpha, omega, x, y.
Qed.
