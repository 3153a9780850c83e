(** Euclid's decoder is right on BCH codes over GF(2) and GF(4). *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div prime fintype bigop.
From mathcomp Require Import ssralg poly.
From Affixcodes Require Import spec.model spec.components spec.euclid.
From Affixcodes Require Import theory.binary_field theory.bch theory.components.
From Affixcodes Require Import theory.euclid theory.euclid_decoder.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.

Section BinaryField.
Variables (m : nat) (F : fieldType) (x : F).
Hypothesis real : realizes m x.

Let m0 := degree_gt0 real.
Let char2 := char_2 real.
Let prim := x_primitive real.
Local Notation f := (primitive_polynomial m).
Local Notation K := (binary_arithmetic m f).
Local Notation val := (value x m).

Let gf_eqE a b : gf_eq m a b = (val a == val b).
Proof. exact: (faithful_eq char2 _ _ (primitive_root_faithful char2 prim)). Qed.

Lemma binary_interprets : interprets K val.
Proof.
split=> /= [||a b|a b|a b|a|a]; rewrite ?value_zero ?value_bit ?value_add ?(oppr_char2 char2) //.
- exact: (value_mul char2 m0 (x_root real)).
- by rewrite gf_eqE value_zero eq_sym.
exact: value_in_strings.
Qed.

Variables (s k d first_root : nat) (T : eqType) (x0 : T) (alphabet : seq T) (element : T -> bits).
Local Notation v := (val \o element).
Local Notation roots := (bch_roots m s d first_root).
Local Notation A := (bch_over x0 alphabet element m f roots k).
Hypotheses (s_m : s %| m) (v_inj : injective v) (v_fixed : forall a, (v a ^+ (2 ^ s))%R = v a).
Hypotheses (alphabet_uniq : uniq alphabet) (alphabet_size : size alphabet = 2 ^ s).
Hypotheses (alphabet_full : forall a, a \in alphabet) (fits : block_length A < 2 ^ m).

Let n := block_length A.
Let alpha := [seq gf_alpha m f i | i <- rev (iota 0 n)].
Let omega := [seq gf_alpha m f (i * first_root) | i <- rev (iota 0 n)].
Let vanishes c := forall i, i \in iota first_root (d - 1) -> eval v c (x ^+ i)%R = 0%R.
Let symbol a := nth x0 alphabet (find (fun b => gf_eq m (element b) a) alphabet).

Let codeword_vanishes u : vanishes (encode A u).
Proof. by move=> i; apply: (encode_vanishes real). Qed.

Let v_power (e : nat -> nat) i : i < n ->
  val (nth gf_zero [seq gf_alpha m f (e j) | j <- rev (iota 0 n)] i) = (x ^+ e (n - i.+1)%N)%R.
Proof.
move=> lt_i; rewrite (nth_map 0) ?size_rev ?nth_rev ?size_iota // nth_iota ?subnSK ?leq_subr //.
exact: (value_alpha char2 m0 (x_root real)).
Qed.

(** The checks of the GRS code are the values of the word at the consecutive roots. *)
Lemma vanishesP z c : size c = n -> map val z = map v c ->
  has_syndrome K val alpha omega [::] n (d - 1) z <-> vanishes c.
Proof.
move=> cn same; have zn : size z = n by rewrite -(size_map val) same size_map.
have checks l : check K val alpha omega n z l = eval v c (x ^+ (first_root + l))%R.
  rewrite (eval_sum v x0) cn (reindex_inj rev_ord_inj); apply: eq_bigr => -[i lt_i] _ /=.
  rewrite (@v_power id) // (@v_power (muln^~ first_root)) // mulrAC -!exprM -exprD -mulnDr mulnC.
  rewrite -(nth_map _ 0%R val) ?zn // same (nth_map x0) ?cn // nth_rev cn subnSK ?leq_subr //.
  by rewrite subKn // ltnW.
split=> [zero i|zero l lr]; last first.
  by rewrite checks zero ?nth_nil ?value_zero // mem_iota leq_addr ltn_add2l.
rewrite mem_iota => /andP[/subnKC <-]; rewrite ltn_add2l -checks => /zero ->.
by rewrite nth_nil value_zero.
Qed.

(** A word that vanishes at the consecutive roots vanishes at their conjugates too. Its checks
    and the encoder's then agree at as many points as they have symbols. *)
Lemma vanishing_is_codeword c : size c = n -> vanishes c -> c = encode A (take k c).
Proof.
move=> cn zero_c; pose points := [seq (x ^+ e)%R | e <- roots].
have conjugates w : vanishes w -> {in points, forall z, eval v w z = 0%R}.
  move=> zero z /(pointsP real)[i [j [/zero root _ ->]]]; elim: j => [|j IH]; first exact: root.
  rewrite expnSr exprM; have := eval_frobenius real s v w (x ^+ i ^+ ((2 ^ s) ^ j))%R.
  by rewrite IH expr0n expn_eq0 /eval /poly_of (eq_map v_fixed).
have := conjugates _ (codeword_vanishes (take k c)); have := conjugates _ zero_c.
rewrite [encode _ _]/=; set stored := map _ (remainder _ _ _ _); set given := drop k c.
have size_stored : size stored = size roots.
  by rewrite size_map size_remainder size_with_roots size_map.
have size_given : size given = size roots by rewrite size_drop cn addKn.
move=> zero1 zero2; rewrite -[LHS](cat_take_drop k) -/given; congr cat.
have /eqP : (poly_of v given - poly_of v stored = 0)%R.
  apply: (@roots_geq_poly_eq0 _ _ points); [|exact: (points_uniq real)|].
    apply/allP => z point; rewrite rootE hornerD hornerN subr_eq0 -!/(eval _ _ _).
    have := zero1 z point; rewrite -(zero2 z point) -[c in eval _ c](cat_take_drop k) !eval_cat.
    by rewrite size_stored size_given => /addrI ->.
  apply: leq_trans (size_add _ _) _.
  by rewrite size_opp geq_max size_map !(leq_trans (size_poly_of _ _)) ?size_stored ?size_given.
rewrite subr_eq0 => /eqP/polyP same; apply/(inj_map v_inj)/(can_inj revK).
apply: (@eq_from_nth _ 0%R) => [|i _]; last by have := same i; rewrite !coef_Poly.
by rewrite !size_rev !(size_map v) size_stored.
Qed.

Lemma symbolP a : has (fun b => gf_eq m (element b) a) alphabet -> v (symbol a) = val a.
Proof. by move/(nth_find x0); rewrite gf_eqE => /eqP. Qed.

Lemma bch_over_exact : 0 < d ->
  exact_decoder A d (bch_over_decode x0 alphabet element m f d first_root).
Proof.
move=> d0; have below e : (e <= d - 1) = (e < d) by rewrite leq_subRL.
have an : size alpha = n by rewrite size_map size_rev size_iota.
have wn : size omega = n by rewrite size_map size_rev size_iota.
have costs c y :
    received_cost (map v c) (map (omap val) (map (omap element) y)) = received_cost c y.
  rewrite -map_comp (@eq_map _ _ _ (omap v)); last by case.
  by apply: received_cost_values => a b _ _ /v_inj.
have values z : all (fun a => has (fun b => gf_eq m (element b) a) alphabet) z ->
    map val z = map v (map symbol z).
  by move=> /allP known; rewrite -map_comp; apply/eq_in_map => a /known/symbolP.
split=> [u y uk|c y] yn; rewrite /bch_over_decode yn -/n -/alpha -/omega -/symbol;
  rewrite -(size_map (omap element)) -/n in yn; last first.
  case found: (euclid_decode _ _ _ _ _ _) => [z|] //; case: ifP => // /values same [<-].
  have [zn syndrome] := euclid_sound binary_interprets an wn yn found.
  rewrite same costs below; split=> //; rewrite -(size_map symbol) in zn.
  exists (take k (map symbol z)); first by rewrite size_takel // zn leq_addr.
  exact/vanishing_is_codeword/(vanishesP zn same).
have cn : size (encode A u) = n by rewrite size_bch_encode uk.
move: (encode A u) cn (codeword_vanishes u) => c cn zero near.
have elements : map val (map element c) = map v c by rewrite -map_comp.
have a_inj : {in gtn n &, injective (fun i => val (nth gf_zero alpha i))}.
  have small i : i < n -> n - i.+1 < 2 ^ m - 1.
    by move=> lt_i; rewrite subnSK // (leq_trans (leq_subr _ _)) // leq_subRL ?expn_gt0.
  move=> i j lt_i lt_j /eqP; rewrite !(@v_power id) // (eq_prim_root_expr prim).
  by rewrite !modn_small ?small // => /eqP/(congr1 (subn n)); rewrite !subKn // => -[].
have w_neq0 i : i < n -> val (nth gf_zero omega i) != 0%R.
  by move=> lt_i; rewrite (@v_power (muln^~ first_root)) // expf_neq0 ?(primitive_root_neq0 prim).
have [|||z ->] := @euclid_complete _ K _ val alpha omega [::] n (d - 1) binary_interprets an wn
                    a_inj w_neq0 _ yn (map element c).
- by rewrite size_map.
- exact/(vanishesP cn elements).
- by rewrite elements costs below.
rewrite elements => same.
have known : all (fun a => has (fun b => gf_eq m (element b) a) alphabet) z.
  apply/allP => a /(map_f val); rewrite same => /mapP[b _ ab].
  by apply/hasP; exists b; rewrite ?gf_eqE ?ab.
by rewrite known; congr Some; apply: (inj_map v_inj); rewrite -same values.
Qed.

End BinaryField.

Theorem bch_decoder_holds : bch_decoder.
Proof.
split=> [m k d A|m k d first_root B] /realization[F [x real]].
  move=> d0 fits; have fixed := bit_fixed real 1.
  by apply: (bch_over_exact real (dvd1n m) (bit_inj real) fixed) => // -[].
rewrite -dvdn2 => even d0 fits; have [distinct fixed] := gf4_embedded real even.
by apply: (bch_over_exact real even distinct fixed) => // -[[] []].
Qed.

(** ** The BCH codes that the constructions choose *)

(** The generator's roots are different powers of alpha, so its checks never fill the field. *)
Lemma chosen_length_fits m s d first_root n : let r := size (bch_roots m s d first_root) in
  0 < m -> bit_length n <= m -> n - r + r < 2 ^ m.
Proof.
move=> r m0 /bit_lengthP short.
have [rn|/ltnW/eqP ->] := leqP r n; first by rewrite subnK.
apply: (@leq_ltn_trans (size (iota 0 (2 ^ m - 1)))); last first.
  by rewrite size_iota subn1 prednK ?expn_gt0.
apply: uniq_leq_size (undup_uniq _) _ => e; rewrite mem_undup => /allpairsP[ij [_ _ ->]].
by rewrite mem_iota /= ltn_mod order_gt0.
Qed.

Lemma bch_for_length_decoder n d :
  bounded_decoder (bch_for_length n (d + 1)) (d + 1) (bch_decode_for_length n (d + 1)).
Proof.
have m0 : 0 < maxn 2 (bit_length n) by rewrite leq_max.
by apply: (bch_decoder_holds.1 _ _ _ m0 _ (chosen_length_fits _ _ _ m0 (leq_maxr _ _))).1;
  rewrite addn1.
Qed.

Lemma bch_for_dimension_decoder k d :
  bounded_decoder (bch_for_dimension k (d + 1)) (d + 1) (bch_decode_for_dimension k (d + 1)).
Proof.
have [m0 fits] := degree_for_dimensionP k (d + 1).
by apply: (bch_decoder_holds.1 _ _ _ m0 _ fits).1; rewrite addn1.
Qed.

Lemma bch4_for_length_decoder n d first_root :
  bounded_decoder (bch4_for_length n (d + 1) first_root) (d + 1)
                  (bch4_decode_for_length n (d + 1) first_root).
Proof.
have : maxn 2 (bit_length n) <= 2 * uphalf (maxn 2 (bit_length n)).
  move: (maxn _ _) => l; rewrite mul2n uphalf_half doubleD -[X in X <= _]odd_double_half.
  by rewrite leq_add2r; case: (odd l).
rewrite geq_max => /andP[/ltnW m0 short].
by apply: (bch_decoder_holds.2 _ _ _ _ m0 _ _ (chosen_length_fits _ _ _ m0 short)).1;
  rewrite ?addn1 ?oddM.
Qed.

Theorem bch_decoder_instance_holds : bch_decoder_instance.
Proof. by split; [apply: bch_decoder_holds.1 | apply: bch_decoder_holds.2 |]; vm_compute. Qed.
