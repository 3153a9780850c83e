(** The lists of spec/euclid.v compute with polynomials, and [locator_of] finds the errors. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq fintype bigop ssralg poly.
From mathcomp Require Import zify.
From Affixcodes Require Import spec.euclid theory.key_equation.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(** [v] gives each representation its value in a field. Several may have the same value. *)
Record interprets (T : eqType) (K : arithmetic T) (F : fieldType) (v : T -> F) : Prop := {
  v_zero : v (zero K) = 0;
  v_one : v (one K) = 1;
  v_add : forall a b, v (add K a b) = v a + v b;
  v_sub : forall a b, v (sub K a b) = v a - v b;
  v_mul : forall a b, v (mul K a b) = v a * v b;
  v_is_zero : forall a, is_zero K a = (v a == 0);
  v_elements : forall a, v a \in map v (elements K)
}.

Section Lists.
Variables (T : eqType) (K : arithmetic T) (F : fieldType) (v : T -> F).
Hypothesis ok : interprets K v.
Local Notation item := (nth (zero K)).

(** Multiplying by b permutes the finitely many values, so it takes one of them to 1. *)
Lemma v_quotient a b : v b != 0 -> v (quotient K a b) = v a / v b.
Proof.
move=> b0; rewrite /quotient (v_mul ok); congr (_ * _); set inverts := fun _ => _.
have invertsE c : inverts c = (v b * v c == 1).
  by rewrite /inverts (v_is_zero ok) (v_sub ok) (v_mul ok) (v_one ok) subr_eq0.
suff /(nth_find (zero K)) : has inverts (elements K).
  by rewrite invertsE => /eqP inverse; apply: (mulfI b0); rewrite inverse divff.
pose values := undup (map v (elements K)).
have [|||_ /(_ (v (one K)))] := @uniq_min_size _ [seq v b * y | y <- values] values.
- by rewrite (map_inj_uniq (mulfI b0)) undup_uniq.
- move=> _ /mapP[y + ->]; rewrite !mem_undup => /mapP[c _ ->].
  by rewrite -(v_mul ok) (v_elements ok).
- by rewrite size_map.
rewrite mem_undup (v_elements ok) (v_one ok) => /mapP[y]; rewrite mem_undup => /mapP[c listed ->].
by move=> inverse; apply/hasP; exists c; rewrite // invertsE -inverse.
Qed.

Lemma v_total m s : (size s <= m)%N -> v (total K s) = \sum_(i < m) v (item s i).
Proof.
elim: s m => [m _|a s IH [|m] // /IH rest].
  by rewrite big1 => [|i _]; rewrite ?nth_nil (v_zero ok).
by rewrite big_ord_recl /= (v_add ok) rest.
Qed.

Lemma size_products x y : (size (products K x y) <= size x)%N.
Proof. by rewrite size_map size_zip geq_minl. Qed.

Lemma v_products x y i : v (item (products K x y) i) = v (item x i) * v (item y i).
Proof.
by elim: x y i => [|a x IH] [|b y] [|i] /=; rewrite ?(v_zero ok) ?mul0r ?mulr0 ?(v_mul ok) ?IH.
Qed.

(** ** Polynomials *)

Definition polynomial f := Poly (map v f).
Definition is_trimmed f := map v f = polynomial f :> seq F.

Lemma coef_polynomial f i : (polynomial f)`_i = v (item f i).
Proof. by rewrite coef_Poly; elim: f i => [|a f IH] [|i] //=; rewrite (v_zero ok). Qed.

Lemma size_polynomial f : (size (polynomial f) <= size f)%N.
Proof. by rewrite -(size_map v) size_Poly. Qed.

Lemma trimmed_size f : is_trimmed f -> size f = size (polynomial f).
Proof. by move <-; rewrite size_map. Qed.

Lemma trimmed_last f : is_trimmed f -> v (last (zero K) f) = lead_coef (polynomial f).
Proof. by move=> /trimmed_size same; rewrite lead_coefE coef_polynomial -same nth_last. Qed.

Lemma v_evaluate f z : v (evaluate K f z) = (polynomial f).[v z].
Proof.
elim: f => [|a f IH] /=; first by rewrite (v_zero ok) horner0.
by rewrite horner_cons (v_add ok) (v_mul ok) IH.
Qed.

Lemma map_trimmed f : map v (trimmed K f) = polynomial f.
Proof.
elim: f => [|a f IH] /=; first by rewrite polyseq0.
rewrite polyseq_cons -/(polynomial f) -IH (v_is_zero ok) polyseqC.
by case: (trimmed K f) => //=; case: (v a == 0).
Qed.

Lemma polynomial_trimmed f : polynomial (trimmed K f) = polynomial f.
Proof. by rewrite [LHS]/polynomial map_trimmed polyseqK. Qed.

Lemma trimmedP f : is_trimmed (trimmed K f).
Proof. by rewrite /is_trimmed polynomial_trimmed map_trimmed. Qed.

Lemma polynomial_shifted k f : polynomial (ncons k (zero K) f) = 'X^k * polynomial f.
Proof.
by apply/polyP => i; rewrite coefXnM !coef_polynomial nth_ncons; case: ifP; rewrite ?(v_zero ok).
Qed.

Lemma polynomial_one : polynomial [:: one K] = 1.
Proof. by rewrite /polynomial /= cons_poly_def mul0r add0r (v_one ok). Qed.

Lemma power_trimmed k : is_trimmed (ncons k (zero K) [:: one K]).
Proof.
rewrite /is_trimmed polynomial_shifted polynomial_one mulr1 polyseqXn.
by elim: k => [|k /= ->] /=; rewrite ?(v_one ok) ?(v_zero ok).
Qed.

Lemma polynomial_minus f g scale k :
  polynomial (minus_multiple K f g scale k) = polynomial f - v scale *: 'X^k * polynomial g.
Proof.
rewrite polynomial_trimmed -scalerAl -polynomial_shifted; apply/polyP => i.
rewrite coefB coefZ !coef_polynomial; move: (ncons _ _ _) => s.
have [inside|outside] := ltnP i (maxn (size f) (size s)).
  by rewrite nth_mkseq // (v_sub ok) (v_mul ok).
rewrite !nth_default ?size_mkseq ?(v_zero ok) ?mulr0 ?subrr //.
  exact: leq_trans (leq_maxr _ _) outside.
exact: leq_trans (leq_maxl _ _) outside.
Qed.

Lemma polynomial_vanishing roots :
  polynomial (vanishing_at K roots) = \prod_(z <- map v roots) ('X - z%:P).
Proof.
elim: roots => [|a roots IH]; first by rewrite big_nil polynomial_one.
rewrite big_cons -IH [vanishing_at _ _]/= polynomial_minus (polynomial_shifted 1).
by rewrite expr0 expr1 alg_polyC mulrBl.
Qed.

Lemma size_vanishing roots : size (vanishing_at K roots) = (size roots).+1.
Proof.
rewrite trimmed_size ?polynomial_vanishing ?size_prod_XsubC ?size_map //.
by case: roots => [|a roots]; [apply: (power_trimmed 0) | apply: trimmedP].
Qed.

(** ** The algorithm *)

Lemma euclid_shortest N R steps r' r L' L :
  is_trimmed r' -> is_trimmed r -> is_trimmed L' -> is_trimmed L ->
  is_basis N R (polynomial L') (polynomial r') (polynomial L) (polynomial r) ->
  (size L <= size r)%N || (size L' <= size r')%N ->
  (2 * (size r' + size r) + (size r' < size r) < steps)%N ->
  is_shortest N R (polynomial (euclid K steps r' r L' L)).
Proof.
elim: steps r' r L' L => // steps IH r' r L' L tr' tr tL' tL basis /=.
case: (leqP (size L) (size r)) => [long _|short /= long _]; last first.
  by apply: last_basis basis _ _; rewrite -!trimmed_size.
case: (ltnP (size r') (size r)) => [swap|reduce] enough.
  apply: IH => //; [exact: swapped_basis | by rewrite long orbT |].
  by move: (size r') (size r) swap enough; clear; lia.
have r0 : polynomial r != 0.
  case: basis => _ _ + _; apply: contra_neq => r0; move: long.
  by rewrite !trimmed_size // r0 size_poly0 => /size_poly_leq0P ->; rewrite mul0r mulr0.
apply: IH; rewrite ?long //; try exact: trimmedP.
  by rewrite !polynomial_minus; apply: reduced_basis.
set next := minus_multiple _ _ _ _ _; suff : (size next < size r')%N.
  by move: (size r') (size r) (size next) enough; clear; lia.
rewrite (trimmed_size (trimmedP _)) polynomial_minus v_quotient !trimmed_last ?lead_coef_eq0 //.
by move: reduce; rewrite !trimmed_size //; apply: cancel_leading.
Qed.

(** ** Lists of power sums *)

Variables (n : nat) (a : nat -> F).

Definition power_sums (c : nat -> F) S :=
  forall l, (l < size S)%N -> v (item S l) = \sum_(k < n) c k * a k ^+ l.

Lemma locator_roots c S k : {in gtn n &, injective a} -> power_sums c S ->
  (2 * size [seq k <- iota 0 n | c k != 0%R] <= size S)%N -> (k < n)%N ->
  root (polynomial (locator_of K S)) (a k) = (c k != 0).
Proof.
move=> a_inj sums few; apply: (@shortest_roots _ (size S) (polynomial (rev S)) n) => //.
  by move=> i iN; rewrite coef_polynomial nth_rev // sums // subnSK // leq_subr.
have short : (size (trimmed K (rev S)) <= size S)%N.
  by rewrite -(size_map v) map_trimmed -(size_rev S) size_polynomial.
apply: euclid_shortest; [exact: power_trimmed | exact: trimmedP | | exact: (power_trimmed 0) | ..].
- by rewrite /is_trimmed /= polyseq0.
- by rewrite polynomial_shifted polynomial_one mulr1 polynomial_trimmed; apply: first_basis.
- by rewrite orbT.
by rewrite size_ncons /=; move: (size (trimmed _ _)) (size S) short; clear; lia.
Qed.

Lemma weighted_sums c S f l : power_sums c S -> (l + size f <= size S)%N ->
  v (inner_product K f (drop l S)) = \sum_(k < n) c k * (polynomial f).[a k] * a k ^+ l.
Proof.
move=> sums fits; rewrite (v_total (size_products _ _)).
under [RHS]eq_bigr do rewrite (horner_coef_wide _ (size_polynomial f)) mulr_sumr mulr_suml.
rewrite exchange_big; apply: eq_bigr => j _; rewrite v_products nth_drop sums; last first.
  by apply: leq_trans fits; rewrite ltn_add2l.
by rewrite mulr_sumr; apply: eq_bigr => k _; rewrite coef_polynomial addnC exprD mulrCA !mulrA.
Qed.

End Lists.
