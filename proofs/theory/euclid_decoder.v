(** [euclid_decode] finds the nearby word with the wanted syndrome, over any field. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path fintype bigop.
From mathcomp Require Import ssralg poly.
From Affixcodes Require Import spec.euclid theory.sequences theory.reading theory.euclid.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma received_cost_values (T U : eqType) (f : T -> U) x y :
  (forall a b, a \in x -> Some b \in y -> f b = f a -> b = a) ->
  received_cost (map f x) (map (omap f) y) = received_cost x y.
Proof.
elim: x y => [|a x IH] [|b y] // f_inj; congr addn; last first.
  by apply: IH => c d cx dy; apply: f_inj; rewrite inE ?cx ?dy orbT.
case: b f_inj => //= b /(_ a b (mem_head _ _) (mem_head _ _)) f_inj.
by congr (2 * ~~ _)%N; apply/eqP/eqP => [|->].
Qed.

Section Decoder.
Variables (T : eqType) (K : arithmetic T) (F : fieldType) (v : T -> F).
Variables (alpha omega wanted : seq T) (n r : nat).
Local Notation item := (nth (zero K)).
Let a i := v (item alpha i).
Let w i := v (item omega i).
Hypotheses (ok : interprets K v) (size_alpha : size alpha = n) (size_omega : size omega = n).
Hypotheses (a_inj : {in gtn n &, injective a}) (w_neq0 : forall i, (i < n)%N -> w i != 0).

Definition check x l := \sum_(i < n) w i * v (item x i) * a i ^+ l.
Definition has_syndrome x := forall l, (l < r)%N -> check x l = v (item wanted l).

Lemma v_excess x l : (l < r)%N ->
  v (item (excess K alpha omega r wanted x) l) = check x l - v (item wanted l).
Proof.
move=> lr; rewrite nth_mkseq // (v_sub ok) (nth_map (products K omega x)) ?size_traject //.
rewrite nth_traject // (@v_total _ _ _ _ ok n); last first.
  by case: (l) => [|l'] /=; [rewrite -size_omega | rewrite -size_alpha]; apply: size_products.
congr (_ - _); apply: eq_bigr => i _; elim: (l) => [|l' IH] /=; rewrite (v_products ok) ?mulr1 //.
by rewrite IH exprS mulrCA.
Qed.

Lemma no_excess x : reflect (has_syndrome x) (all (is_zero K) (excess K alpha omega r wanted x)).
Proof.
apply: (iffP (all_nthP (zero K))) => + l => /(_ l); rewrite size_mkseq => + lr => /(_ lr);
  by rewrite (v_is_zero ok) v_excess // subr_eq0 => /eqP.
Qed.

Lemma root_vanishing positions i : (i < n)%N -> {subset positions <= iota 0 n} ->
  ((polynomial v (vanishing_at K (map (item alpha) positions))).[a i] == 0) = (i \in positions).
Proof.
move=> lt_i range; rewrite -rootE (polynomial_vanishing ok) root_prod_XsubC -map_comp.
apply/mapP/idP => [[j listed /a_inj -> //]|]; last by exists i.
by have := range j listed; rewrite mem_iota.
Qed.

Variable y : seq (option T).
Hypothesis size_y : size y = n.
Let erased := [seq i <- iota 0 n | ~~ isSome (nth None y i)].
Let filled := map (odflt (zero K)) y.
Let error x i := v (item filled i) - v (item x i).
Let errors x := [seq i <- iota 0 n | (i \notin erased) && (error x i != 0)].
Let S := excess K alpha omega r wanted filled.
Local Notation cost x := (received_cost (map v x) (map (omap v) y)).

Lemma cost_counts x : size x = n -> cost x = (2 * size (errors x) + size erased)%N.
Proof.
move=> xn; rewrite -[x in LHS](mkseq_nth (zero K)) -[y in LHS](mkseq_nth None) xn size_y.
rewrite -!map_comp received_cost_map !size_filter !count_sum big_distrr -big_split.
apply: eq_big_seq => i listed; rewrite /= mem_filter listed /error subr_eq0 (nth_map None).
  by case: (nth None y i) => //= b; rewrite addn0.
by move: listed; rewrite mem_iota size_y.
Qed.

Section NearbyWord.
Variable x : seq T.
Hypotheses (syndrome : has_syndrome x) (near : (2 * size (errors x) + size erased <= r)%N).

Let size_S : size S = r. Proof. exact: size_mkseq. Qed.

Lemma error_sums : power_sums K v n a (fun i => w i * error x i) S.
Proof.
move=> l; rewrite size_S => lr; rewrite v_excess // -syndrome // -sumrB.
by apply: eq_bigr => i _; rewrite mulrBr mulrBl.
Qed.

Lemma positions_found : error_positions K alpha r S erased = errors x.
Proof.
rewrite /error_positions size_alpha; set gamma := vanishing_at _ _.
pose c i := w i * error x i * (polynomial v gamma).[a i].
have support i : i \in iota 0 n -> (c i != 0) = (i \notin erased) && (error x i != 0).
  rewrite mem_iota add0n => /andP[_ lt_i]; rewrite !mulf_eq0 root_vanishing //.
    by rewrite !negb_or w_neq0 // andbC.
  by move=> j; rewrite mem_filter => /andP[].
apply: eq_in_filter => i listed; rewrite (v_is_zero ok) (v_evaluate ok) -rootE.
rewrite (@locator_roots _ _ _ _ ok n a c) ?support ?andbA ?andbb //.
- move=> l; rewrite size_mkseq => lr; rewrite nth_mkseq // (weighted_sums ok error_sums) //.
  by rewrite (size_vanishing ok) size_map size_S addnS addnC -ltn_subRL.
- by rewrite size_mkseq (eq_in_filter support) -(addnK (size erased) (2 * _)%N) leq_sub2r.
by move: listed; rewrite mem_iota.
Qed.

Let positions := erased ++ errors x.

Lemma in_positions i : (i \in positions) = (i < n)%N && ((i \in erased) || (error x i != 0)).
Proof.
rewrite mem_cat [i \in errors x]mem_filter [i \in erased]mem_filter mem_iota /= add0n.
by case: (i < n)%N; case: (isSome _); rewrite /= ?andbT ?andbF.
Qed.

Lemma value_found i : i \in positions -> v (error_value K alpha omega S positions i) = error x i.
Proof.
move=> listed; have lt_i : (i < n)%N by move: listed; rewrite in_positions => /andP[].
have distinct : uniq positions.
  rewrite cat_uniq !filter_uniq ?iota_uniq // andbT /=.
  by apply/hasPn => j; rewrite mem_filter => /andP[/andP[]].
rewrite /error_value; set q := vanishing_at _ _.
have roots j : (j < n)%N -> ((polynomial v q).[a j] == 0) = (j != i) && (j \in positions).
  move=> lt_j; rewrite root_vanishing ?(mem_rem_uniq _ distinct) // => k /mem_rem.
  by rewrite in_positions mem_iota => /andP[].
have scale : w i * (polynomial v q).[a i] != 0 by rewrite mulf_neq0 ?w_neq0 // roots // eqxx.
rewrite (v_quotient ok) (v_mul ok) (v_evaluate ok) // -[S]drop0 (weighted_sums ok error_sums).
  rewrite (bigD1 (Ordinal lt_i)) //= big1 => [|j ji].
    by rewrite addr0 mulr1 [w i * error x i]mulrC -[error x i * _ * _]mulrA mulfK.
  apply/eqP; rewrite mulr1 !mulf_eq0 roots // [j != i :> nat]ji in_positions ltn_ord.
  by case: (error x j == 0); rewrite ?orbT.
rewrite (size_vanishing ok) size_map -[_.+1](perm_size (perm_to_rem listed)) size_S size_cat.
by apply: leq_trans near; rewrite add0n addnC leq_add2r leq_pmull.
Qed.

End NearbyWord.

Theorem euclid_complete x : size x = n -> has_syndrome x -> (cost x <= r)%N ->
  exists2 found, euclid_decode K alpha omega r wanted y = Some found & map v found = map v x.
Proof.
move=> xn syndrome; rewrite cost_counts // => near.
rewrite /euclid_decode size_alpha -/erased -/filled -/S (positions_found syndrome near).
rewrite ltnNge near [~~ true]/=; set found := mkseq _ n.
have same i : (i < n)%N -> v (item found i) = v (item x i).
  move=> lt_i; rewrite nth_mkseq //; case: ifP => [listed|].
    by rewrite (v_sub ok) value_found // opprB addrC subrK.
  by rewrite in_positions lt_i subr_eq0 => /norP[_ /negPn/eqP].
exists found.
  rewrite ifT //; apply/no_excess => l /syndrome <-.
  by apply: eq_bigr => i _; rewrite same.
apply: (@eq_from_nth _ 0) => [|i]; rewrite size_map size_mkseq ?size_map // => lt_i.
by rewrite !(nth_map (zero K) 0) ?size_mkseq ?xn // same.
Qed.

Theorem euclid_sound x : euclid_decode K alpha omega r wanted y = Some x ->
  [/\ size x = n, has_syndrome x & (cost x <= r)%N].
Proof.
rewrite /euclid_decode size_alpha -/erased -/filled; set wrong := error_positions _ _ _ _ _.
case: ltnP => // few; set found := mkseq _ n; case: no_excess => // syndrome [<-].
split; rewrite ?cost_counts ?size_mkseq //; apply: leq_trans few; rewrite leq_add2r leq_mul2l /=.
apply: uniq_leq_size => [|i]; first by rewrite filter_uniq ?iota_uniq.
rewrite mem_filter mem_iota => /and3P[/andP[/negbTE kept +] _ lt_i].
by rewrite /error nth_mkseq // mem_cat kept; case: (i \in wrong); rewrite //= subrr eqxx.
Qed.

End Decoder.
