(** The algebra behind Euclid's algorithm, over any field.

    Let R have the N syndromes as its coefficients, the first one highest. A pair (L, r) solves the
    key equation if L R = r modulo z^N. The error locator is the L of such a pair in which r is
    shorter than L, and Euclid's algorithm finds a pair of that kind whose L is shortest. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq fintype bigop ssralg poly.
From mathcomp Require Import zify.
From Affixcodes Require Import theory.grs.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section AnyField.
Variable F : fieldType.
Implicit Types p q L r : {poly F}.

Lemma size_mul_lt m p q : m != 0 -> (size p < size q)%N -> (size (m * p)%R < size (m * q)%R)%N.
Proof.
move=> m0 pq; have q0 : q != 0 by rewrite -size_poly_gt0 (leq_ltn_trans _ pq).
apply: leq_ltn_trans (size_mul_leq _ _) _; rewrite size_mul //; rewrite -size_poly_gt0 in m0.
by move: (size m) (size p) (size q) m0 pq; clear; lia.
Qed.

Lemma size_mul_le m p q : (size p <= size q)%N -> (size (m * p)%R <= size (m * q)%R)%N.
Proof.
have [->|m0] := eqVneq m 0; first by rewrite !mul0r.
have [-> _|p0 pq] := eqVneq p 0; first by rewrite mulr0 size_poly0.
have q0 : q != 0 by rewrite -size_poly_gt0 (leq_trans _ pq) ?size_poly_gt0.
by rewrite !size_mul // -!subn1 leq_sub2r // leq_add2l.
Qed.

Lemma cancel_leading p q : q != 0 -> (size q <= size p)%N ->
  (size (p - (lead_coef p / lead_coef q) *: 'X^(size p - size q) * q)%R < size p)%N.
Proof.
move=> q0 qp; have q_gt0 : (0 < size q)%N by rewrite size_poly_gt0.
rewrite -[X in (_ < X)%N](prednK (leq_trans q_gt0 qp)) ltnS; apply/leq_sizeP => j high.
rewrite coefB -scalerAl coefZ coefXnM ifF; last first.
  by move: (size p) (size q) q_gt0 high; clear; lia.
move: high; rewrite leq_eqVlt => /orP[/eqP <-|high].
  have -> : ((size p).-1 - (size p - size q) = (size q).-1)%N.
    by move: (size p) (size q) qp; clear; lia.
  by rewrite -!lead_coefE divfK ?lead_coef_eq0 ?subrr.
by rewrite !nth_default ?mulr0 ?subrr //; move: (size p) (size q) high qp; clear; lia.
Qed.

(** ** The invariant of the algorithm *)

Variables (N : nat) (R : {poly F}).

Definition solves L r := forall i, (i < N)%N -> (L * R)`_i = r`_i.

(** The two pairs are a basis of all the solutions. *)
Definition is_basis L' r' L r :=
  [/\ solves L' r', solves L r, L * r' != L' * r &
      forall M s, solves M s -> exists a b, M = a * L + b * L' /\ s = a * r + b * r'].

Lemma first_basis : is_basis 0 'X^N 1 R.
Proof.
split=> [i iN|i _||M s same]; rewrite ?mul0r ?mul1r ?monic_neq0 ?monicXn //.
  by rewrite coef0 coefXn ltn_eqF.
pose gap := s - M * R; exists M, (\poly_(i < size gap) gap`_(i + N)).
rewrite mulr1 mulr0 addr0; split=> //; rewrite -[LHS](subrK (M * R)) addrC -/gap; congr (_ + _).
apply/polyP => i; rewrite coefMXn coef_poly; case: ltnP => [iN|Ni].
  by rewrite coefB same ?subrr.
by rewrite subnK //; case: ltnP => // /leq_trans/(_ (leq_subr _ _))/(nth_default 0).
Qed.

Lemma swapped_basis L' r' L r : is_basis L' r' L r -> is_basis L r L' r'.
Proof.
case=> old new independent spans; split; rewrite 1?eq_sym // => M s /spans[a [b [-> ->]]].
by exists b, a; split; apply: addrC.
Qed.

Lemma reduced_basis m L' r' L r : is_basis L' r' L r -> is_basis (L' - m * L) (r' - m * r) L r.
Proof.
case=> old new independent spans; split=> // [i iN||M s /spans[a [b [-> ->]]]].
- rewrite mulrBl !coefB old // -mulrA !(coefM m); congr (_ - _); apply: eq_bigr => j _.
  by rewrite new // (leq_ltn_trans (leq_subr _ _)).
- by rewrite mulrBr mulrBl mulrCA mulrA (inj_eq (addIr _)).
by exists (a + b * m), b; split; rewrite mulrDl mulrBr mulrA addrACA subrr addr0.
Qed.

Definition is_shortest L :=
  (exists2 r, solves L r & (size r < size L)%N) /\
  forall M s, solves M s -> (size s < size M)%N -> (size L <= size M)%N.

(** When the algorithm stops, no leading terms can cancel in a combination of the two pairs. *)
Lemma last_basis L' r' L r :
  is_basis L' r' L r -> (size r < size L)%N -> (size L' <= size r')%N -> is_shortest L.
Proof.
case=> _ new _ spans short long; split=> [|M s /spans[a [b [-> ->]]]]; first by exists r.
have {}long := size_mul_le b long; have [->|a0] := eqVneq a 0.
  by rewrite !mul0r !add0r ltnNge long.
have {}short := size_mul_lt a0 short; have [below|above _] := leqP (size (a * L)) (size (b * r')).
  rewrite addrC size_addl ?(leq_trans short) // ltnNge.
  by rewrite (leq_trans (size_add _ _)) // geq_max below.
rewrite size_addl ?(leq_ltn_trans long) // [a * L]mulrC.
by have := @size_mul_le L 1 a; rewrite mulr1 size_poly1 size_poly_gt0; apply.
Qed.

(** ** The roots of a shortest solution, if the syndromes are power sums *)

Variables (n : nat) (a c : nat -> F).
Hypothesis a_inj : {in gtn n &, injective a}.
Hypothesis sums : forall i, (i < N)%N -> R`_i = \sum_(k < n) c k * a k ^+ (N - i.+1).

Lemma coef_product L i : (size L <= i.+1)%N -> (i < N)%N ->
  (L * R)`_i = \sum_(k < n) c k * L.[a k] * a k ^+ (N - i.+1).
Proof.
move=> short iN; under [RHS]eq_bigr do rewrite (horner_coef_wide _ short) mulr_sumr mulr_suml.
rewrite coefM exchange_big; apply: eq_bigr => -[j /= ji] _.
rewrite sums ?(leq_ltn_trans (leq_subr _ _)) // mulr_sumr; apply: eq_bigr => k _.
by rewrite mulrCA -!mulrA -exprD; congr (_ * (_ * _ ^+ _)); move: ji iN; clear; lia.
Qed.

Let support := [seq k <- iota 0 n | c k != 0].

Lemma shortest_roots L k :
  (2 * size support <= N)%N -> is_shortest L -> (k < n)%N -> root L (a k) = (c k != 0).
Proof.
set e := size support => few [[r solved short] shortest] kn.
have in_support j : (j \in support) = (c j != 0) && (j < n)%N by rewrite mem_filter mem_iota.
pose locator := \prod_(z <- map a support) ('X - z%:P).
have degree : size locator = e.+1 by rewrite size_prod_XsubC size_map.
have at_most : (size L <= e.+1)%N.
  rewrite -degree; apply: (shortest _ (\poly_(i < e) (locator * R)`_i)); last first.
    by rewrite degree ltnS size_poly.
  move=> i iN; rewrite coef_poly; case: ltnP => // late; rewrite coef_product ?degree //.
  apply: big1 => j _; have [->|cj] := eqVneq (c j) 0; first by rewrite !mul0r.
  by rewrite (rootP _) ?mulr0 ?mul0r // root_prod_XsubC map_f // in_support cj /=.
have vanishes j : (j < n)%N -> c j != 0 -> root L (a j).
  move=> jn /negbTE cj; suff /eqP : c j * L.[a j] = 0 by rewrite mulf_eq0 cj.
  apply: (@few_terms_vanish _ n e a (fun j => c j * L.[a j])) => // [l le|].
    have [late iN back] : [/\ e <= N - l.+1, N - l.+1 < N & N - (N - l.+1).+1 = l]%N.
      by move: (e) few le; clear=> *; split; lia.
    rewrite -back -coef_product ?(leq_trans at_most) // solved // nth_default //.
    by rewrite (leq_trans _ late) // -ltnS (leq_trans short).
  by rewrite /e size_filter; apply: sub_count => i; rewrite mulf_eq0 negb_or => /andP[].
apply/idP/idP; last exact: vanishes.
move=> also; apply: contraTneq at_most => ck; rewrite -ltnNge.
rewrite -[e.+1](size_map a (k :: support)); apply: max_poly_roots.
- by rewrite -size_poly_gt0 (leq_ltn_trans _ short).
- rewrite /= also all_map; apply/allP => j; rewrite in_support => /andP[cj jn].
  exact: vanishes.
rewrite map_inj_in_uniq; first by rewrite /= in_support ck eqxx filter_uniq ?iota_uniq.
by apply: sub_in2 a_inj => j; rewrite in_cons in_support => /predU1P[->|/andP[]].
Qed.

End AnyField.
