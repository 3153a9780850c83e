(** The arithmetic of spec/components.v is that of a field in which x is primitive, for every m. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div prime fintype.
From mathcomp Require Import bigop ssralg finalg countalg poly zmodp cyclic closed_field finfield.
From Affixcodes Require Import spec.model spec.components theory.sequences.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.

Lemma order_gt0 m : 0 < m -> 0 < 2 ^ m - 1.
Proof. by move=> m0; rewrite subn_gt0 -{1}(expn0 2) ltn_exp2l. Qed.

Lemma is_primitiveP m f : 0 < m ->
  reflect (forall i, i < 2 ^ m - 1 -> gf_eq m gf_one (gf_alpha m f i.+1) = (i.+1 == 2 ^ m - 1))
          (is_primitive m f).
Proof.
move=> /order_gt0; rewrite /is_primitive; case: (2 ^ m - 1) => // n _; rewrite eqSS.
set s := traject _ _ _; have sn : size s = n.+1 by rewrite size_traject.
have nth_s i : i < n.+1 -> gf_alpha m f i.+1 = nth (gf_alpha m f 1) s i.
  by move=> lt_in; rewrite nth_traject // /gf_alpha iterSr.
apply: (iffP eqP) => [found i lt_in|first_one].
  rewrite nth_s // eqSS; move: lt_in; rewrite ltnS leq_eqVlt => /orP[/eqP ->|lt_in].
    by rewrite eqxx -found nth_find // has_find found sn.
  by rewrite before_find ?found // ltn_eqF.
have some : has (gf_eq m gf_one) s.
  by apply/(has_nthP (gf_alpha m f 1)); exists n; rewrite ?sn // -nth_s ?first_one.
have := nth_find (gf_alpha m f 1) some; rewrite has_find sn in some.
by rewrite -nth_s // first_one // => /eqP[].
Qed.

Local Open Scope ring_scope.

Lemma primitive_root_neq0 (F : fieldType) n (x : F) : n.-primitive_root x -> x != 0.
Proof.
move=> prim; apply/eqP => x0; move/eqP: (prim_expr_order prim).
by rewrite x0 expr0n gtn_eqF ?(prim_order_gt0 prim) // eq_sym oner_eq0.
Qed.

Section Value.
Variables (F : fieldType) (x : F).
Hypothesis char2 : 2%N \in [char F].

Definition value m (a : bits) := \sum_(i < m) (coefficient a i)%:R * x ^+ i.

Definition faithful m := forall a, value m a = 0 -> forall i, (i < m)%N -> coefficient a i = false.

Lemma natr_addb (a b : bool) : (a (+) b)%:R = a%:R + b%:R :> F.
Proof. by case: a b => [] []; rewrite ?addr0 ?add0r ?addrr_char2. Qed.

Lemma value_zero m : value m gf_zero = 0.
Proof. by apply: big1 => i _; rewrite /coefficient nth_nil mul0r. Qed.

Lemma value_cons m b a : value m.+1 (b :: a) = b%:R + x * value m a.
Proof.
rewrite /value big_ord_recl mulr1 mulr_sumr; congr (_ + _).
by apply: eq_bigr => i _; rewrite exprS mulrCA.
Qed.

Lemma value_bit m b : (0 < m)%N -> value m [:: b] = b%:R.
Proof. by case: m => // m _; rewrite value_cons value_zero mulr0 addr0. Qed.

Lemma value_add m a b : value m (gf_add m a b) = value m a + value m b.
Proof.
rewrite -big_split; apply: eq_bigr => i _.
by rewrite {1}/coefficient nth_mkseq // natr_addb mulrDl.
Qed.

Lemma gf_eq_value m a b : gf_eq m a b -> value m a = value m b.
Proof. by move=> /allP ab; apply: eq_bigr => i _; rewrite (eqP (ab i _)) // mem_iota /=. Qed.

Lemma faithful_eq m a b : faithful m -> gf_eq m a b = (value m a == value m b).
Proof.
move=> faith; apply/idP/eqP => [/gf_eq_value //|ab]; apply/allP => i; rewrite mem_iota => /= im.
have := faith (gf_add m a b); rewrite value_add ab addrr_char2 // => /(_ erefl i im).
by rewrite {1}/coefficient nth_mkseq // -negb_add => ->.
Qed.

Section Root.
Variables (m : nat) (f : bits).
Hypotheses (m0 : (0 < m)%N) (x_root : x ^+ m = value m f).

Lemma value_times_x a : value m (times_x m f a) = x * value m a.
Proof.
rewrite -[RHS]add0r -(value_cons m false) [RHS]big_ord_recr /= x_root -/(value m (false :: a)).
have -> : coefficient (false :: a) m = coefficient a m.-1 by case: (m) m0.
by rewrite /times_x; case: ifP; rewrite value_add ?value_zero ?mul1r ?mul0r.
Qed.

Lemma value_alpha i : value m (gf_alpha m f i) = x ^+ i.
Proof. by elim: i => [|i IH] /=; rewrite ?value_bit // value_times_x IH exprS. Qed.

Lemma value_mul a b : value m (gf_mul m f a b) = value m a * value m b.
Proof.
rewrite /gf_mul; set step := fun _ _ => _.
suff -> : forall k j, value m (foldr step gf_zero (iota j k)) =
                     (\sum_(i < k) (coefficient a (j + i))%:R * x ^+ i) * value m b by [].
elim=> [|k IH] j /=; first by rewrite big_ord0 mul0r value_zero.
rewrite big_ord_recl addn0 mulr1 mulrDl addrC.
under eq_bigr do rewrite lift0 exprS mulrCA -addSnnS.
rewrite -mulr_sumr -mulrA -IH {1}/step.
by case: ifP; rewrite ?value_add value_times_x ?mul1r ?mul0r ?addr0.
Qed.

Lemma size_alpha i : size (gf_alpha m f i.+1) = m.
Proof. by rewrite /= /times_x; case: ifP; rewrite size_mkseq. Qed.

Lemma primitive_rootE : faithful m -> is_primitive m f = (2 ^ m - 1).-primitive_root x.
Proof.
move=> faith; have one i : gf_eq m gf_one (gf_alpha m f i) = i.-unity_root x.
  by rewrite faithful_eq // value_alpha value_bit // unity_rootE eq_sym.
rewrite /primitive_root_of_unity order_gt0 //.
apply/(is_primitiveP _ m0)/forallP => [order i|order i lt_i]; first by rewrite -one order.
by rewrite one (eqP (order (Ordinal lt_i))).
Qed.

(** 0 and the 2^m - 1 powers of x are all the elements, and no power has the value 0. *)
Lemma primitive_faithful : is_primitive m f -> faithful m.
Proof.
move=> /(is_primitiveP _ m0); have := order_gt0 m0; set n := (2 ^ m - 1)%N => n0 order.
have last_one : gf_eq m gf_one (gf_alpha m f n) by rewrite -(prednK n0) order prednK.
have x0 i : x ^+ i != 0.
  apply/expf_neq0/eqP => x0; move/gf_eq_value/eqP: last_one.
  by rewrite value_alpha value_bit // x0 expr0n gtn_eqF // oner_eq0.
pose zero := gf_add m gf_zero gf_zero; pose powers := mkseq (fun i => gf_alpha m f i.+1) n.
have nonzero a : a \in powers -> value m a != 0 by case/mapP=> i _ ->; rewrite value_alpha.
have distinct : uniq (zero :: powers).
  rewrite /= (contraTN (nonzero _)) ?value_add ?value_zero ?addr0 ?eqxx //.
  apply/mkseq_uniqP => i j; wlog ij : i j / (i <= j)%N => [sym|_ jn same].
    by case/orP: (leq_total i j) => /sym le *; [|symmetry]; apply: le.
  have lt_n : (n - j.+1 + i < n)%N by rewrite -{2}(subnK jn) ltn_add2l.
  have := order _ lt_n; rewrite -addnS {1}/gf_alpha iterD -/(gf_alpha m f _) same -iterD subnK //.
  by rewrite last_one -{2}(subnK jn) eqn_add2l => /esym/eqP[].
have [||_ all_of] := @uniq_min_size _ _ (all_strings m) distinct.
- move=> a; rewrite inE mem_all_strings => /orP[/eqP ->|/mapP[i _ ->]].
    by rewrite size_mkseq.
  by rewrite size_alpha.
- by rewrite size_all_strings /= size_mkseq /n subn1 prednK ?expn_gt0.
move=> a a0 i im; have := all_of (gf_add m a gf_zero).
rewrite mem_all_strings size_mkseq eqxx inE => /orP[/eqP/(congr1 (nth false ^~ i))|/nonzero].
  by rewrite !nth_mkseq // /coefficient nth_nil addbF.
by rewrite value_add value_zero a0 addr0 eqxx.
Qed.

End Root.

Lemma value_in_strings m a : value m a \in map (value m) (all_strings m).
Proof.
rewrite -[value m a]addr0 -(value_zero m) -value_add map_f //.
by rewrite mem_all_strings size_mkseq.
Qed.

(** An element of order 2^m - 1 is the root of no polynomial of lower degree. *)
Lemma primitive_root_faithful m : (2 ^ m - 1).-primitive_root x -> faithful m.
Proof.
move=> prim; have x0 i : x ^+ i != 0 by apply/expf_neq0/(primitive_root_neq0 prim).
have degree k a : x ^+ k = value k a -> (m <= k)%N.
  case: (posnP k) => [-> /eqP|k0 x_root]; first by rewrite /value big_ord0 oner_eq0.
  rewrite -(@leq_exp2l 2) // -(size_all_strings k) -(size_map (value k)).
  apply: leq_trans (uniq_leq_size (s1 := 0 :: mkseq (GRing.exp x) (2 ^ m - 1)) _ _).
  - by rewrite /= size_mkseq subn1 leqSpred.
  - apply/andP; split; first by apply/mapP => -[i _ /esym/eqP]; apply/negP.
    by apply/mkseq_uniqP => i j ? ? /eqP; rewrite (eq_prim_root_expr prim) !modn_small // => /eqP.
  move=> y; rewrite inE => /orP[/eqP ->|/mapP[i _ ->]].
    by rewrite -(value_zero k) value_in_strings.
  by rewrite -(value_alpha k0 x_root) value_in_strings.
suff: forall k, (k <= m)%N -> faithful k by apply.
elim=> [|k IH] km a //; rewrite /value big_ord_recr /= -/(value k a).
case top: (coefficient a k) => [].
  by move/eqP; rewrite mul1r addr_eq0 oppr_char2 // eq_sym => /eqP/degree; rewrite leqNgt km.
rewrite mul0r addr0 => /(IH (ltnW km)) lower i.
by rewrite ltnS leq_eqVlt => /orP[/eqP ->|/lower].
Qed.

End Value.

(** The minimal polynomial of a generator of a field of order 2^m. *)
Lemma primitive_exists m : (0 < m)%N -> exists2 f, size f = m & is_primitive m f.
Proof.
move=> m0; have [F char2 cardF] := @PrimePowerField 2 m isT m0.
have /hasP[x _ prim] : has (2 ^ m - 1).-primitive_root (enum (predC1 (0 : F))).
  apply: has_prim_root; rewrite ?order_gt0 ?enum_uniq -?cardE ?cardC1 ?cardF ?subn1 //.
  apply/allP => y; rewrite mem_enum unity_rootE => y0; apply/eqP/(mulfI y0).
  by rewrite -exprS prednK ?expn_gt0 // -cardF expf_card mulr1.
have faith := primitive_root_faithful char2 prim.
have distinct : uniq (map (value x m) (all_strings m)).
  rewrite map_inj_in_uniq ?all_strings_uniq // => a b; rewrite !mem_all_strings.
  move=> /eqP am /eqP bm /eqP; rewrite -faithful_eq // => /allP same.
  by apply: (@eq_from_nth _ false) => [|i]; rewrite am // => im; apply/eqP/same; rewrite mem_iota.
have [y _||_ /(_ (x ^+ m))] := @uniq_min_size _ _ (enum F) distinct; rewrite ?mem_enum //.
  by rewrite -cardE size_map size_all_strings cardF.
case/mapP=> f; rewrite mem_all_strings => /eqP fm x_root.
by exists f; rewrite // (primitive_rootE char2 m0 x_root).
Qed.

Lemma primitive_polynomialP m : (0 < m)%N -> is_primitive m (primitive_polynomial m).
Proof.
case/primitive_exists=> f fm prim; apply/nth_find/hasP; exists f => //.
by rewrite -[f]revK map_f // mem_all_strings size_rev fm.
Qed.

(** A field in which x is a root of the least primitive polynomial. *)
Record realizes m (F : fieldType) (x : F) : Prop := Realizes {
  degree_gt0 : (0 < m)%N;
  char_2 : 2%N \in [char F];
  x_root : x ^+ m = value x m (primitive_polynomial m);
  x_primitive : (2 ^ m - 1).-primitive_root x
}.

(** MathComp 1 and 2 name the structure of F_2 differently, so it is inferred from an element. *)
Definition field_of (F : countFieldType) (a : F) := F.

Lemma realization m : (0 < m)%N -> exists (F : fieldType) (x : F), realizes m x.
Proof.
move=> m0; have [K [embed _]] := countable_algebraic_closure (field_of (0 : 'F_2)).
have char2 : 2%N \in [char K] by apply/(rmorph_char embed)/char_Fp.
have [x x_root] := @solve_monicpoly K m (fun i => (coefficient (primitive_polynomial m) i)%:R) m0.
have prim := primitive_polynomialP m0; exists K, x; split=> //.
by rewrite -(primitive_rootE char2 m0 x_root) //; apply: primitive_faithful prim.
Qed.
