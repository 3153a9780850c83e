(** The codewords of [weighed] for two strings are at distance 2t + 1. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div zify.
From Affixcodes Require Import spec.model spec.components spec.mirror spec.weighed.
From Affixcodes Require Import theory.sequences theory.model theory.components theory.mirror.
From Affixcodes Require Import theory.chains theory.forced.

Set Implicit Arguments.
Unset Strict Implicit.

(** ** Any two words of the right form *)

(** Positions up to n/2 that each spoil size j or size n - j spoil different sizes. *)
Lemma spoiled_positions n a b (positions : seq nat) : has_shape 2 n a -> has_shape 2 n b ->
  uniq positions ->
  (forall j, j \in positions ->
     j <= n./2 /\ (masses b j = masses a j -> masses b (n - j) = masses a (n - j) -> False)) ->
  size positions <= distance (compose a) (compose b).
Proof.
move=> sa sb distinct spoils; rewrite (distance_differs _ sa sb) // -size_filter.
have no_size0 j : differs a b j -> 0 < j.
  by case: j; rewrite // /differs (@masses0 a b) ?eqxx // (shape_size sa) (shape_size sb).
rewrite -(size_map (fun j => if differs a b j then j else n - j)); apply: uniq_leq_size.
  by rewrite map_inj_in_uniq // => i j /spoils[+ _] /spoils[+ _]; do 2!case: ifP => _; lia.
move=> _ /mapP[j /spoils[jn spoiled] ->]; rewrite mem_filter mem_iota.
case: ifP => [bad|/negbFE/eqP near]; first by rewrite bad no_size0 //=; clear -jn; lia.
have bad : differs a b (n - j) by apply/eqP => far; apply: spoiled.
by rewrite bad no_size0 //= add1n ltnS leq_subr.
Qed.

(** Where no string has a 1 yet, sizes j and n - j give the sum of the weights and the greater. *)
Lemma pair_weights n a0 a1 b0 b1 j : let a := [:: a0; a1] in let b := [:: b0; b1] in
  has_shape 2 n a -> has_shape 2 n b -> all (fun c => prefix_weight c j == 0) (a ++ b) ->
  masses b j = masses a j -> masses b (n - j) = masses a (n - j) ->
  wt b0 + wt b1 = wt a0 + wt a1 /\ maxn (wt b0) (wt b1) = maxn (wt a0) (wt a1).
Proof.
move=> a b sa sb /and5P[/eqP a0P /eqP a1P /eqP b0P /eqP b1P _] /sort_eqP/perm_sumn near.
rewrite (masses_far j sa) (masses_far j sb) => /sort_eqP far.
have below W := perm_all (leq^~ W) far; move: near (perm_sumn far).
move: (below (maxn (wt a0) (wt a1))) (below (maxn (wt b0) (wt b1))).
rewrite /= a0P a1P b0P b1P !subn0 !leq_maxl !leq_maxr.
rewrite !(leq_trans (leq_subr _ _) (leq_maxl _ _)) !(leq_trans (leq_subr _ _) (leq_maxr _ _)) /=.
move=> /and4P[? _ ? _] /esym/and4P[? _ ? _] {far below a0P a1P b0P b1P sa sb}.
move: (suffix_weight_le a0 j) (suffix_weight_le a1 j) (suffix_weight_le b0 j).
by move: (suffix_weight_le b1 j); lia.
Qed.

Definition symbol_at c j : gf4 := (odd (prefix_weight c j), odd (suffix_weight c j)).

(** ** The code *)

Section Construction.
Variables (n t : nat) (B : component gf4).
Hypothesis params : weighed_params n t B.
Local Notation k := (dimension B).
Local Notation l := (block_length B).

Let n0 : 0 < n. Proof. by case: params. Qed.
Let length : l = (n - 1)./2. Proof. by case: params. Qed.
Let zeros_fit : 2 * t <= k. Proof. by case: params. Qed.
Let systematic : is_systematic B. Proof. by case: params. Qed.
Let far : has_distance B (2 * t + 1). Proof. by case: params. Qed.
Let lengthE : l = k + checks B.
Proof. exact: (block_length_split systematic far (false, false)). Qed.

(** Without its middle, a string is a codeword of [mirror]. *)
Let as_mirror : mirror_params (2 * l) 0 B.
Proof.
split=> //; first by lia.
by split=> [|u v uk vk /(far.2 u v uk vk)]; [exact: far.1 | apply: leq_trans; rewrite leq_add2r].
Qed.

Section String.
Variables (parity : bool) (outer : bits).
Hypothesis source : weighed_source t B outer.
Local Notation x := (encode B (symbols outer)).
Local Notation c := (weighed_string n B parity outer).
Local Notation ends := (mirror_codeword B (outer, [::])).

Let outer_size : size outer = 2 * k. Proof. by case/andP: source => /eqP. Qed.

Lemma outer_source : mirror_source (2 * l) B (outer, [::]).
Proof.
case/and4P: source => _ /eqP zeros; set steps := k - _; set walk := take _ _.
have walk_size : size walk = 2 * steps by rewrite size_takel // size_drop outer_size /steps; lia.
pose tail := drop (2 * steps) (drop (2 * t) outer).
have tail_size : size tail = 2 * t by rewrite !size_drop outer_size /steps; lia.
have layout : outer = nseq (2 * t) false ++ walk ++ tail by rewrite -zeros !cat_take_drop.
have P j : j <= k -> prefix_weight outer j = prefix_weight walk (j - 2 * t).
  move=> jk; rewrite layout prefix_weight_cat prefix_weight_zeros size_nseq prefix_weight_catl //.
  by rewrite walk_size /steps; lia.
have S j : suffix_weight walk (j - 2 * t) <= suffix_weight outer j.
  rewrite layout !suffix_weightE !rev_cat !prefix_weight_cat size_rev tail_size.
  by rewrite addnAC leq_addl.
move=> /orderedP ordered height; rewrite /= /in_ordered outer_size eqxx oddM /= andbT.
rewrite P // (leq_trans height (S k)) andbT; apply/orderedP => j; rewrite outer_size => jk.
by rewrite P; [apply/(leq_trans _ (S j))/ordered; rewrite walk_size /steps|]; clear -jk; lia.
Qed.

Let x_size : size x = l. Proof. by rewrite far.1 // size_symbols outer_size mul2n doubleK. Qed.

Lemma size_weighed : size c = n.
Proof. by rewrite size_from_symbols x_size size_rcons size_nseq length; clear -n0; lia. Qed.

Lemma weighed_parity : odd (wt c) = parity.
Proof.
rewrite /weighed_string /from_symbols -cats1 !wt_cat wt_nseq.
by move: (wt (differences _)) (wt (rev _)) => u v /=; lia.
Qed.

Lemma weighed_ends j : j <= l -> (take j c = take j ends) * (take j (rev c) = take j (rev ends)).
Proof.
move=> jl; rewrite /weighed_string /mirror_codeword /from_symbols !rev_cat revK -!catA.
by rewrite !takel_cat ?size_differences ?size_map ?x_size.
Qed.

Lemma weighed_weights j : j <= l ->
  (prefix_weight c j = prefix_weight ends j) * (suffix_weight c j = suffix_weight ends j).
Proof. by move=> jl; rewrite /prefix_weight /suffix_weight !weighed_ends. Qed.

Lemma weighed_outer : take k c ++ rev (take k (rev c)) = outer.
Proof. by rewrite !weighed_ends ?lengthE ?leq_addr // (mirror_outer as_mirror outer_source). Qed.

Lemma weighed_symbols : map (symbol_at c) (iota 1 l) = x.
Proof.
rewrite -(mirror_symbols outer_source) /symbols (size_mirror as_mirror outer_source) mul2n doubleK.
by apply/eq_in_map => j; rewrite mem_iota => /andP[_ jl]; rewrite /symbol_at !weighed_weights.
Qed.

Lemma weighed_zeros j : j <= 2 * t -> prefix_weight c j = 0.
Proof.
move=> jt; have jk := leq_trans jt zeros_fit; case/and3P: source => _ /eqP zeros _.
rewrite -(prefix_weight_zeros (2 * t) j) -zeros -{2}weighed_outer prefix_weight_take //.
by rewrite prefix_weight_catl ?prefix_weight_take // size_takel // size_weighed; lia.
Qed.

(** For even n, the last step up to the middle adds a 0 to the prefix. *)
Lemma weighed_ordered : is_ordered c.
Proof.
have outside j : j <= l -> prefix_weight c j <= suffix_weight c j.
  move=> jl; rewrite !weighed_weights //.
  apply/(orderedP _ (mirror_ordered as_mirror outer_source)).
  by rewrite (size_mirror as_mirror outer_source) mul2n doubleK.
apply/orderedP => j; rewrite size_weighed => jn; have [/outside //|lj] := leqP j l.
have [-> even] : j = l.+1 /\ odd n = false by lia.
rewrite suffix_weightE !prefix_weightS; apply: leq_add; first exact: outside.
by rewrite nth_cat size_differences size_map x_size ltnn subnn even.
Qed.

End String.

Lemma weighed_built parity :
  built_from (weighed_source t B) (weighed_string n B parity) (is_weighed_string n t B parity).
Proof. by apply: built_from_origin => outer; apply: weighed_outer. Qed.

Lemma weighed_stringP parity c : is_weighed_string n t B parity c ->
  [/\ in_ordered n c, odd (wt c) = parity & forall j, j <= 2 * t -> prefix_weight c j == 0].
Proof.
case/weighed_built=> outer source ->.
rewrite /in_ordered (size_weighed _ source) (weighed_ordered _ source) eqxx weighed_parity //.
by split=> // j /weighed_zeros ->.
Qed.

Lemma strings_far parity a b :
  is_weighed_string n t B parity a -> is_weighed_string n t B parity b -> a <> b ->
  2 * t < count (fun j => symbol_at a j != symbol_at b j) (iota 1 l).
Proof.
move=> /weighed_built[u su ->] /weighed_built[v sv ->] distinct.
have message outer source := size_outer_symbols as_mirror (@outer_source outer source).
have := far.2 _ _ (message u su) (message v sv).
rewrite -(weighed_symbols parity su) -(weighed_symbols parity sv) /hamming zip_map count_map addn1.
by apply=> same; apply: distinct; rewrite /weighed_string same.
Qed.

Lemma weighed_shape w : in_weighed n t B w -> has_shape 2 n w.
Proof.
case: w => [|c0 [|c1 []]] // /andP[/weighed_stringP[/andP[c0n _] _ _]].
by case/weighed_stringP=> /andP[c1n _] _ _; rewrite /has_shape /= c0n c1n.
Qed.

Lemma weighed_far : far_apart (in_weighed n t B) (2 * t + 1).
Proof.
move=> a b Ca Cb; move: (weighed_shape Ca) (weighed_shape Cb).
case: a b Ca Cb => [|a0 [|a1 []]] // [|b0 [|b1 []]] // /andP[Ca0 Ca1] /andP[Cb0 Cb1] sa sb distinct.
have [[oa0 a0W a0P] [oa1 a1W a1P]] := (weighed_stringP Ca0, weighed_stringP Ca1).
have [[ob0 b0W b0P] [ob1 b1W b1P]] := (weighed_stringP Cb0, weighed_stringP Cb1).
have [/andP[/eqP W0 /eqP W1]|other] := boolP ((wt b0 == wt a0) && (wt b1 == wt a1)); last first.
  rewrite -[_ + 1](size_iota 0); apply: (spoiled_positions sa sb (iota_uniq _ _)) => j.
  rewrite mem_iota add0n addn1 ltnS /= => jt.
  split=> [|near mirrored]; first by clear -jt zeros_fit lengthE length; lia.
  have := pair_weights sa sb _ near mirrored; rewrite /= a0P // a1P // b0P // b1P // => /(_ isT).
  by clear -other a0W a1W b0W b1W; lia.
pose changed a b j := symbol_at a j != symbol_at b j.
pose positions := [seq j <- iota 1 l | changed a0 b0 j || changed a1 b1 j].
apply: leq_trans (@spoiled_positions n _ _ positions sa sb _ _); last 2 first.
- by rewrite filter_uniq ?iota_uniq.
- move=> j; rewrite mem_filter mem_iota => /and3P[change _ jl].
  have jn : j <= n./2 by clear -jl length; lia.
  split=> // near mirrored; suff : state_at [:: b0; b1] j = state_at [:: a0; a1] j.
    by case=> _ P0 S0 _ P1 S1; rewrite /changed /symbol_at P0 S0 P1 S1 !eqxx in change.
  apply: (@pair_state n) => //; first by rewrite /= oa0 oa1 ob0 ob1.
    by clear -a0W a1W; lia.
  by clear -jn; lia.
rewrite size_filter addn1; have [same0|/(strings_far Ca0 Cb0)] := a0 =P b0; last first.
  by move/leq_trans; apply; apply: sub_count => j /= change; apply/orP; left.
have [same1|/(strings_far Ca1 Cb1)] := a1 =P b1; first by rewrite same0 same1 in distinct.
by move/leq_trans; apply; apply: sub_count => j /= change; apply/orP; right.
Qed.

End Construction.

Theorem weighed_order_holds : weighed_order.
Proof. by move=> n t B parity c params /(weighed_stringP params)[]. Qed.

Theorem weighed_theorem_holds : weighed_theorem.
Proof.
move=> n t; split=> [B params|].
  have far := weighed_far params.
  split; [move=> parity | exact: far | exact: unique_decoding_holds (weighed_shape params) far].
  split=> [|x y sx sy same]; first exact: weighed_built.
  by rewrite -(weighed_outer params parity sx) same (weighed_outer params parity sy).
rewrite /weighed_fits; have [first_root ->] :
    exists first_root, weighed_component n t = bch4_for_length (n - 1)./2 (2 * t + 1) first_root.
  by rewrite /weighed_component /mirror_component; case: ifP; [exists 0 | exists 1].
have := @bch4_for_length_good (n - 1)./2 (2 * t + 1) first_root.
move: (bch4_for_length _ _ _) => B good /andP[n0 fits].
have [length far systematic] := good (leq_trans (leq_addl _ _) fits).
have split_length := block_length_split systematic far (false, false).
by split; rewrite // -(leq_add2r (checks B)) -split_length length.
Qed.

Theorem weighed_theorem_instance_holds : weighed_theorem_instance.
Proof.
have [any on_bch] := weighed_theorem_holds 46 2; pose B := weighed_component 46 2.
split; first by have [|_ _ correct] := any B (on_bch _); [vm_compute | exact: correct].
pose outer last := nseq (dimension B) false ++ rcons (nseq (dimension B).-1 true) last.
pose word last :=
  [:: weighed_string 46 B false (outer last); weighed_string 46 B true (outer last)].
by apply: (@two_members _ (word false) (word true)); vm_compute.
Qed.

Theorem weighed_order_instance_holds : weighed_order_instance.
Proof.
split=> [c|]; last exact: weighed_theorem_instance_holds.2.
by apply: weighed_order_holds; apply: (weighed_theorem_holds 46 2).2; vm_compute.
Qed.
