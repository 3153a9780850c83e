(** The systematic BCH encoder gives words that vanish at the roots, and so the BCH bound. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div prime fintype bigop.
From mathcomp Require Import ssralg poly.
From Affixcodes Require Import spec.model spec.components spec.distances.
From Affixcodes Require Import theory.sequences theory.grs theory.binary_field.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.

Lemma size_with_roots m f roots : size (with_roots m f roots) = size roots.
Proof. by elim: roots => //= a s IH; rewrite size_map size_zip size_rcons /= minnn IH. Qed.

Lemma size_remainder m f g h : size (remainder m f g h) = size g.
Proof.
rewrite /remainder; elim/last_ind: h => [|h a IH]; first exact: size_nseq.
by rewrite foldl_rcons size_map size_zip size_behead size_rcons IH minnn.
Qed.

Lemma bch_systematic T (x0 : T) alphabet element m f roots k :
  is_systematic (bch_over x0 alphabet element m f roots k).
Proof. by move=> u /= uk; rewrite take_size_cat. Qed.

Lemma size_bch_encode T (x0 : T) alphabet element m f roots k u :
  size (encode (bch_over x0 alphabet element m f roots k) u) = size u + size roots.
Proof. by rewrite /= size_cat size_map size_remainder size_with_roots size_map. Qed.

Local Open Scope ring_scope.

(** ** Words as polynomials, highest coefficient first, with the symbols' values given by [v] *)

Section Evaluation.
Variables (F : fieldType) (T : Type) (v : T -> F).

Definition poly_of (g : seq T) := Poly (rev (map v g)).
Definition eval g z := (poly_of g).[z].

Lemma eval_nil z : eval [::] z = 0.
Proof. exact: horner0. Qed.

Lemma eval_rcons g a z : eval (rcons g a) z = eval g z * z + v a.
Proof. by rewrite /eval /poly_of map_rcons rev_rcons horner_cons. Qed.

Lemma eval_cat g h z : eval (g ++ h) z = eval g z * z ^+ size h + eval h z.
Proof.
elim/last_ind: h => [|h a IH]; first by rewrite cats0 eval_nil mulr1 addr0.
by rewrite -rcons_cat !eval_rcons IH size_rcons exprSr mulrDl mulrA addrA.
Qed.

Lemma eval_cons a g z : eval (a :: g) z = v a * z ^+ size g + eval g z.
Proof. by rewrite -cat1s eval_cat (eval_rcons [::]) eval_nil mul0r add0r. Qed.

Lemma eval_zeros a n z : v a = 0 -> eval (nseq n a) z = 0.
Proof. by move=> a0; elim: n => [|n IH]; rewrite ?eval_nil //= eval_cons a0 mul0r add0r. Qed.

Lemma size_poly_of g : (size (poly_of g) <= size g)%N.
Proof. by apply: leq_trans (size_Poly _) _; rewrite size_rev size_map. Qed.

Lemma eval_sum (x0 : T) g z : eval g z = \sum_(i < size g) z ^+ i * v (nth x0 (rev g) i).
Proof.
rewrite /eval (horner_coef_wide _ (size_poly_of g)); apply: eq_bigr => i _.
by rewrite coef_Poly -map_rev (nth_map x0) ?size_rev // mulrC.
Qed.

End Evaluation.

Lemma eval_map (F : fieldType) S T (v : T -> F) (e : S -> T) (w : S -> F) g z :
  map (v \o e) g = map w g -> eval v (map e g) z = eval w g z.
Proof. by rewrite /eval /poly_of -map_comp => ->. Qed.

(** The BCH bound: words that agree at r consecutive powers of x differ in more than r places. *)
Lemma consecutive_roots_far (F : fieldType) (T : eqType) (v : T -> F) N x b r g h :
  N.-primitive_root x -> injective v -> size g = size h -> (size g <= N)%N ->
  {in iota b r, forall i, eval v g (x ^+ i) = eval v h (x ^+ i)} -> g <> h -> (r < hamming g h)%N.
Proof.
move=> prim v_inj gh gN same distinct.
have x0 : T by case: (g) (h) distinct => [|//] [|//] [].
have -> : hamming g h = hamming (rev g) (rev h) by rewrite /hamming -rev_zip // count_rev.
apply: (@equal_checks_far _ _ x0 v (size g) r (GRing.exp x) (fun i => x ^+ i ^+ b));
  rewrite ?size_rev //; last by move/(can_inj revK).
- move=> i j /leq_trans/(_ gN) iN /leq_trans/(_ gN) jN /eqP.
  by rewrite (eq_prim_root_expr prim) !modn_small // => /eqP.
- by move=> i _; rewrite !expf_neq0 // (primitive_root_neq0 prim).
- by move=> ? ? _ _ /v_inj.
move=> l lr; have := same (b + l)%N; rewrite mem_iota leq_addr ltn_add2l !(eval_sum v x0) -gh.
move=> /(_ lr) eq_sums; under eq_bigr do rewrite -exprD exprAC.
by rewrite eq_sums; apply: eq_bigr => i _; rewrite -exprD exprAC.
Qed.

Lemma consecutive_roots_holds : consecutive_roots.
Proof.
move=> F N n d b x g h prim nN [gn g0] [hn h0] distinct; apply: leq_trans (leqSpred d) _.
apply: (@consecutive_roots_far _ _ id N x b); rewrite -?subn1 ?gn // => i run.
by rewrite /eval /poly_of !map_id g0 ?h0.
Qed.

Section Encoder.
Variables (m : nat) (F : fieldType) (x : F).
Hypothesis real : realizes m x.

Let m0 := degree_gt0 real.
Let char2 := char_2 real.
Let prim := x_primitive real.
Local Notation f := (primitive_polynomial m).
Local Notation val := (value x m).

(** ** Division by the generator *)

Lemma eval_plus_multiple g a h z : size g = size h ->
  eval val (plus_multiple m f g a h) z = eval val g z + val a * eval val h z.
Proof.
elim: g h => [|b g IH] [|c h] // => [_|[gh]]; first by rewrite eval_nil mulr0 addr0.
rewrite [plus_multiple _ _ _ _ _]/= !eval_cons IH // size_map size_zip gh minnn.
rewrite value_add // (value_mul char2 m0 (x_root real)).
by rewrite mulrDl mulrDr mulrA addrACA.
Qed.

Lemma eval_with_roots roots z :
  eval val (gf_one :: with_roots m f roots) z = \prod_(a <- roots) (z + val a).
Proof.
elim: roots => [|a s IH]; first by rewrite big_nil eval_cons eval_nil value_bit // mulr1 addr0.
rewrite big_cons -IH mulrDl eval_cons size_with_roots /= eval_plus_multiple ?size_rcons //.
rewrite addrA; congr (_ + _); rewrite eval_rcons value_zero addr0 eval_cons size_with_roots.
by rewrite [RHS]mulrC mulrDl exprSr mulrA.
Qed.

Lemma eval_remainder g h z :
  eval val (gf_one :: g) z = 0 -> eval val (remainder m f g h) z = eval val h z.
Proof.
rewrite eval_cons value_bit // mul1r => /eqP; rewrite addr_eq0 oppr_char2 // => /eqP g_root.
elim/last_ind: h => [|h a IH]; first by rewrite eval_nil eval_zeros ?value_zero.
rewrite eval_rcons -IH -eval_rcons {1}/remainder foldl_rcons -/(remainder m f g h).
have : size (behead (rcons (remainder m f g h) a)) = size g.
  by rewrite size_behead size_rcons size_remainder.
by rewrite headI /= => same; rewrite eval_plus_multiple // eval_cons same g_root addrC.
Qed.

(** ** The subfield GF(q), for q = 2^s *)

Variable s : nat.
Hypothesis s_m : (s %| m)%N.
Local Notation q := (2 ^ s)%N.

Lemma frobeniusD (a b : F) : (a + b) ^+ q = a ^+ q + b ^+ q.
Proof. by rewrite exprDn_char // pnatX pnatE // char2. Qed.

Lemma frobenius_inj : injective (fun a : F => a ^+ q).
Proof.
move=> a b /= ab; apply/eqP; have /eqP := frobeniusD a b.
by rewrite ab addrr_char2 // expf_eq0 addr_eq0 oppr_char2 // => /andP[].
Qed.

Lemma eval_frobenius T (v : T -> F) g z : eval v g z ^+ q = eval (fun a => v a ^+ q) g (z ^+ q).
Proof.
elim/last_ind: g => [|g a IH]; first by rewrite !eval_nil expr0n expn_eq0.
by rewrite !eval_rcons frobeniusD exprMn IH.
Qed.

Variables (d first_root : nat).
Local Notation roots := (bch_roots m s d first_root).
Let points := [seq x ^+ e | e <- roots].

Lemma pointsP z : reflect
  (exists i j, [/\ i \in iota first_root (d - 1), (j < m %/ s)%N & z = x ^+ i ^+ (q ^ j)])
  (z \in points).
Proof.
apply: (iffP mapP) => [[e]|[i [j [run jm ->]]]].
  rewrite mem_undup => /allpairsP[[i j] [/= run]]; rewrite mem_iota => /= jm -> ->.
  by exists i, j; rewrite prim_expr_mod // exprM.
exists (i * q ^ j %% (2 ^ m - 1))%N; last by rewrite prim_expr_mod // exprM.
by rewrite mem_undup; apply/allpairsP; exists (i, j); rewrite /= run mem_iota.
Qed.

Lemma run_in_points i : i \in iota first_root (d - 1) -> x ^+ i \in points.
Proof.
by move=> run; apply/pointsP; exists i, 0%N; rewrite divn_gt0 ?(dvdn_leq m0) ?(dvdn_gt0 m0).
Qed.

Lemma points_closed z : z \in points -> z ^+ q \in points.
Proof.
case/pointsP=> i [j [run + ->]]; rewrite -exprM -expnSr leq_eqVlt => /orP[/eqP ->|jm].
  rewrite -expnM mulnC divnK // -(subnK (expn_gt0 2 m)) exprAC exprD (prim_expr_order prim).
  by rewrite mul1r run_in_points.
by apply/pointsP; exists i, j.+1.
Qed.

Lemma points_uniq : uniq points.
Proof.
have small e : e \in roots -> (e %% (2 ^ m - 1) = e)%N.
  by rewrite mem_undup => /allpairsP[ij [_ _ ->]]; rewrite modn_mod.
rewrite map_inj_in_uniq ?undup_uniq // => i j /small {2}<- /small {2}<- /eqP.
by rewrite (eq_prim_root_expr prim) => /eqP.
Qed.

Variables (T : eqType) (x0 : T) (alphabet : seq T) (element : T -> bits).
Local Notation v := (val \o element).
Hypotheses (v_inj : injective v) (v_fixed : forall a, v a ^+ q = v a).
Hypotheses (alphabet_uniq : uniq alphabet) (alphabet_size : size alphabet = q).

Lemma subfield_full y : y ^+ q = y -> y \in map v alphabet.
Proof.
move=> fixed; apply: contraT => new.
have degree : size ('X^q - 'X : {poly F}) = q.+1.
  rewrite size_addl size_polyXn // size_opp size_polyX ltnS.
  exact: leq_ltn_trans (dvdn_gt0 m0 s_m) (@ltn_expl 2 s isT).
have := @max_poly_roots _ ('X^q - 'X) (y :: map v alphabet).
rewrite -size_poly_eq0 degree [size _]/= size_map alphabet_size ltnn; apply=> //.
  apply/allP => z; rewrite inE rootE !hornerE ?hornerXn subr_eq0.
  by case/orP=> [/eqP ->|/mapP[a _ ->]]; apply/eqP.
by rewrite /= new map_inj_uniq.
Qed.

Section Message.
Variable u : seq T.
Let rest := remainder m f (with_roots m f (map (gf_alpha m f) roots))
                      (map element u ++ nseq (size roots) gf_zero).

Lemma size_rest : size rest = size roots.
Proof. by rewrite size_remainder size_with_roots size_map. Qed.

Lemma eval_rest z : z \in points -> eval val rest z = eval v u z * z ^+ size roots.
Proof.
case/mapP=> e root ->; rewrite eval_remainder.
  by rewrite eval_cat eval_zeros ?value_zero // addr0 size_nseq (eval_map (w := v)).
rewrite eval_with_roots big_map (big_rem e) //= (value_alpha char2 m0 (x_root real)).
by rewrite addrr_char2 // mul0r.
Qed.

(** The remainder and its conjugate agree at as many points as they have coefficients. *)
Lemma rest_in_subfield a : a \in rest -> val a ^+ q = val a.
Proof.
pose conjugate a := val a ^+ q; pose p := poly_of conjugate rest - poly_of val rest.
have /eqP : p = 0.
  apply: (@roots_geq_poly_eq0 _ _ [seq z ^+ q | z <- points]).
  - apply/allP => _ /mapP[z point ->]; rewrite rootE !hornerE subr_eq0 -!/(eval _ _ _).
    rewrite -eval_frobenius !eval_rest ?points_closed // exprMn eval_frobenius exprAC.
    by rewrite /eval /poly_of (eq_map v_fixed).
  - by rewrite (map_inj_uniq frobenius_inj) points_uniq.
  apply: leq_trans (size_add _ _) _.
  by rewrite size_opp geq_max !size_map -size_rest !size_poly_of.
rewrite subr_eq0 -mem_rev => /eqP/polyP same /(nthP gf_zero)[i lt_i <-].
by have := same i; rewrite !coef_Poly -!map_rev !(nth_map gf_zero).
Qed.

Lemma encode_vanishes k i : i \in iota first_root (d - 1) ->
  eval v (encode (bch_over x0 alphabet element m f roots k) u) (x ^+ i) = 0.
Proof.
move=> /run_in_points point; rewrite /= -/rest eval_cat size_map size_rest.
rewrite (eval_map (w := val)) ?eval_rest ?addrr_char2 //.
apply/eq_in_map => a /rest_in_subfield/subfield_full/mapP[b known ab].
apply/(gf_eq_value x)/(@nth_find _ x0 (fun b => gf_eq m (element b) a))/hasP; exists b => //.
by rewrite (faithful_eq char2 _ _ (primitive_root_faithful char2 prim)) ab.
Qed.

End Message.

Lemma bch_over_distance k : (k + size roots < 2 ^ m)%N ->
  has_distance (bch_over x0 alphabet element m f roots k) d.
Proof.
move=> fits; split=> [u uk|u u' uk u'k distinct]; first by rewrite size_bch_encode uk.
apply: leq_trans (leqSpred d) _; rewrite -subn1.
apply: (@consecutive_roots_far _ _ v _ x first_root _ _ _ prim v_inj).
- by rewrite !size_bch_encode uk u'k.
- by rewrite size_bch_encode uk leq_subRL ?expn_gt0.
- by move=> i run; rewrite !encode_vanishes.
by move/(congr1 (take k)); rewrite !take_size_cat.
Qed.

End Encoder.

(** ** GF(2) and GF(4) *)

Section Alphabets.
Variables (m : nat) (F : fieldType) (x : F).
Hypothesis real : realizes m x.

Let m0 := degree_gt0 real.
Let char2 := char_2 real.
Let prim := x_primitive real.
Let bit := value x m \o (fun b => [:: b]).

Let bitE b : bit b = b%:R. Proof. exact: value_bit. Qed.

Lemma bit_inj : injective bit.
Proof. by do 2!case; rewrite // !bitE => /eqP; rewrite ?oner_eq0 // eq_sym oner_eq0. Qed.

Lemma bit_fixed n b : bit b ^+ n.+1 = bit b.
Proof. by rewrite bitE; case: b; rewrite ?expr1n ?expr0n. Qed.

Lemma binary_distance k d : (block_length (bch m k d) < 2 ^ m)%N -> has_distance (bch m k d) d.
Proof. exact: (bch_over_distance real (dvd1n m) false bit_inj (bit_fixed 1)). Qed.

Lemma eval_parities c z : eval bit (parities c) z * (z + 1) = eval bit c z * z + bit (odd (wt c)).
Proof.
elim/last_ind: c => [|c b IH]; first by rewrite eval_nil !mul0r bitE addr0.
have last_parity : odd (wt (rcons c b)) = odd (wt c) (+) b.
  by rewrite -cats1 wt_cat oddD; case: (b).
rewrite parities_rcons !eval_rcons mulrDl mulrAC IH mulrDr mulr1 addrA -mulrDl.
by rewrite {1}last_parity !bitE natr_addb // -addrA (addKr_char2 char2).
Qed.

(** The generator has no root at 1, so it divides the difference of the parities too. *)
Lemma binary_parities k d u u' : let A := bch m k d in
  (block_length A < 2 ^ m)%N -> (d < 2 ^ m)%N -> size u = k -> size u' = k -> u <> u' ->
  wt (encode A u) = wt (encode A u') ->
  (d <= hamming (parities (encode A u)) (parities (encode A u')))%N.
Proof.
move=> A fits short uk u'k distinct weights; apply: leq_trans (leqSpred d) _; rewrite -subn1.
apply: (@consecutive_roots_far _ _ bit _ x 1 _ _ _ prim bit_inj); rewrite ?size_parities.
- by rewrite !size_bch_encode uk u'k.
- by rewrite size_bch_encode uk leq_subRL ?expn_gt0.
- move=> i run; apply: (@mulIf _ (x ^+ i + 1)); last first.
    by rewrite !eval_parities weights !(encode_vanishes real (dvd1n m) false bit_inj (bit_fixed 1)).
  rewrite addr_eq0 oppr_char2 // -(prim_order_dvd prim).
  move: run; rewrite mem_iota add1n ltnS => /andP[i0 id].
  rewrite gtnNdvd // (leq_ltn_trans id) // ltn_sub2r // -subn_gt0.
  exact: order_gt0.
by move/(can_inj paritiesK)/(congr1 (take k)); rewrite !take_size_cat.
Qed.

Let element (a : gf4) :=
  gf_add m (if a.1 then gf_alpha m (primitive_polynomial m) ((2 ^ m - 1) %/ 3) else gf_zero)
           [:: a.2].

(** The four symbols stand for four different elements of the subfield GF(4). *)
Lemma gf4_embedded : (2 %| m)%N ->
  injective (value x m \o element) /\ forall a, value x m (element a) ^+ 4 = value x m (element a).
Proof.
move=> even; pose beta := x ^+ ((2 ^ m - 1) %/ 3).
have cube : 3.-primitive_root beta.
  apply: (dvdn_prim_root prim); rewrite -eqn_mod_dvd ?expn_gt0 // -(divnK even) mulnC expnM.
  by rewrite -modnXm exp1n.
have vE a : (value x m \o element) a = bit a.1 * beta + bit a.2.
  rewrite bitE /= value_add //; congr (_ + _).
  by case: a.1; rewrite ?value_zero ?mul0r ?mul1r ?(value_alpha char2 m0 (x_root real)).
split=> [|a]; last first.
  rewrite [value _ _ _]vE (frobeniusD real 2) exprMn !bit_fixed.
  by rewrite exprS (prim_expr_order cube) mulr1.
have outside (b : bool) : beta != b%:R.
  by case: b (primitive_root_neq0 cube) (prim_order_dvd cube 1) => // _ <-.
move=> [a b] [a' b']; rewrite !vE ![(_, _).1]/= ![(_, _).2]/=.
have [<- /addrI/bit_inj -> //|distinct] := eqVneq a a'.
move=> /eqP; rewrite -subr_eq0 oppr_char2 // addrACA -mulrDl !bitE -!natr_addb //.
by rewrite -negb_eqb distinct mul1r addr_eq0 oppr_char2 // (negbTE (outside _)).
Qed.

Lemma quaternary_distance k d first_root : let B := bch4 m k d first_root in
  ~~ odd m -> (block_length B < 2 ^ m)%N -> has_distance B d.
Proof.
move=> B; rewrite -dvdn2 => even; have [distinct fixed] := gf4_embedded even.
exact: (bch_over_distance real even _ distinct fixed).
Qed.

End Alphabets.
