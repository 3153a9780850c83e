(** Strings of different weight without errors: any two, and any forced word. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div zify.
From Affixcodes Require Import spec.model spec.weighed theory.sequences theory.model theory.chains.

Set Implicit Arguments.
Unset Strict Implicit.

(** ** States *)

Lemma sort_eqP (u v : seq nat) : reflect (sort leq u = sort leq v) (perm_eq u v).
Proof. exact: (perm_sortP leq_total leq_trans anti_leq). Qed.

Lemma prefix_weight_le c j : prefix_weight c j <= wt c.
Proof. by rewrite -(prefix_suffix c j) leq_addr. Qed.

Lemma suffix_weight_le c j : suffix_weight c j <= wt c.
Proof. by rewrite -(suffix_prefix c j) leq_addr. Qed.

Lemma masses_near w j : masses w j = sort leq (near_masses (state_at w j)).
Proof. by rewrite /near_masses -map_comp. Qed.

Lemma masses_far h n w j :
  has_shape h n w -> masses w (n - j) = sort leq (far_masses (state_at w j)).
Proof.
case/andP=> _ sizes; apply/sort_eqP/permP => q.
elim: w sizes => //= c w IH /andP[/eqP cn /IH ->]; rewrite addnCA.
by rewrite -{1}(prefix_suffix c j) -(suffix_prefix c j) cn !addKn.
Qed.

Lemma state_at0 w : state_at w 0 = [seq (W, 0, 0) | W <- map wt w].
Proof. by rewrite -map_comp; apply: eq_map => c; rewrite suffix_weightE !prefix_weight0. Qed.

Lemma same_halves a b : size a = size b -> wt a = wt b ->
  (forall j, j <= (size a)./2 ->
     prefix_weight a j = prefix_weight b j /\ suffix_weight a j = suffix_weight b j) -> a = b.
Proof.
move=> ab weights same; have prefixes j : prefix_weight a j = prefix_weight b j.
  have := same j; have := same (size a - j).
  by have := prefix_suffix a j; have := prefix_suffix b j; rewrite -ab; lia.
apply: (can_inj paritiesK); rewrite /parities /prefix_weights ab.
by congr map; apply: eq_map.
Qed.

Lemma same_states h n a b : has_shape h n a -> has_shape h n b ->
  (forall j, j <= n./2 -> state_at a j = state_at b j) -> a = b.
Proof.
move=> sa sb same; have [ah bh] := (shape_size sa, shape_size sb).
apply: (@eq_from_nth _ [::]) => [|i]; rewrite ah ?bh // => ih.
have at_i j (jn : j <= n./2) := congr1 (nth (0, 0, 0) ^~ i) (same j jn).
apply: same_halves => [||j]; rewrite ?(shape_nth sa) ?(shape_nth sb) //.
  by have := at_i 0 isT; rewrite !(nth_map [::]) ?ah ?bh // => -[].
by move/at_i; rewrite !(nth_map [::]) ?ah ?bh // => -[].
Qed.

(** ** The readout gives the weights, so the other word can be put in the same order *)

Lemma masses0 a b : size a = size b -> masses a 0 = masses b 0.
Proof.
move=> ab; congr sort; elim: a b ab => [|x a IH] [|y b] //= [/IH ->].
by rewrite !suffix_weightE !prefix_weight0.
Qed.

Lemma same_masses h n a b j : has_shape h n a -> has_shape h n b -> compose b = compose a ->
  j <= n -> masses b j = masses a j.
Proof.
move=> sa sb same jn; have [ab lengths] := same_shape sa sb.
have [->|j0] := posnP j; first exact: masses0.
have [h0|h0] := posnP h.
  by move: (shape_size sa) (shape_size sb); rewrite h0 => /size0nil -> /size0nil ->.
by rewrite -!part_compose ?same // -?lengths (shape_length sa) ?j0.
Qed.

Lemma same_weights h n a b : has_shape h n a -> has_shape h n b -> masses b n = masses a n ->
  perm_eq (map wt a) (map wt b).
Proof.
have twice w q : count q (far_masses (state_at w 0)) = 2 * count q (map wt w).
  by rewrite state_at0; elim: (map wt w) => //= W s ->; rewrite subn0; lia.
move=> sa sb; rewrite -(subn0 n) (masses_far 0 sa) (masses_far 0 sb) => /sort_eqP/permP same.
by apply/permP => q; have /eqP := same q; rewrite !twice eqn_mul2l => /eqP.
Qed.

Lemma alone_in_order h n a : has_shape h n a ->
  (forall b, has_shape h n b -> all is_ordered b -> map wt b = map wt a ->
     (forall j, j <= n -> masses b j = masses a j) -> b = a) ->
  alone_with_readout a.
Proof.
move=> sa only b shape ordered readouts; have sb : has_shape h n b.
  case: (a) sa shape => [|c w]; first by case: (b) => // /andP[/eqP <-].
  by case/and3P=> /eqP <- /eqP <-.
have same := same_masses sa sb readouts.
have /(perm_iotaP 0)[order] := same_weights sa sb (same n (leqnn n)).
rewrite size_map => is_order weights; pose b' := map (nth [::] b) order.
have bb' : perm_eq b b' by rewrite perm_sym; apply/(perm_iotaP [::]); exists order.
suff <- : b' = a by [].
apply: only => [|||j /same <-].
- by rewrite /has_shape -(perm_size bb') -(perm_all _ bb').
- by rewrite -(perm_all _ bb').
- rewrite weights -map_comp; apply/eq_in_map => i; rewrite (perm_mem is_order) mem_iota => ib.
  by rewrite (nth_map [::]).
by apply/sort_eqP/perm_flatten/perm_map; rewrite perm_sym.
Qed.

(** ** Two strings *)

Lemma count_reflected W (u : seq nat) x : all (leq^~ W) u -> x <= W ->
  count_mem (W - x) (map (subn W) u) = count_mem x u.
Proof. by move=> /allP light xW; rewrite count_map; apply: eq_in_count => y /light /=; lia. Qed.

(** By how much u0 and v0 differ at a mass repeats with period W1 - W0, and is 0 above W0. *)
Lemma separated W0 W1 u0 v0 u1 v1 : W0 < W1 ->
  all (leq^~ W0) u0 -> all (leq^~ W0) v0 -> all (leq^~ W1) u1 -> all (leq^~ W1) v1 ->
  perm_eq (u0 ++ u1) (v0 ++ v1) ->
  perm_eq (map (subn W0) u0 ++ map (subn W1) u1) (map (subn W0) v0 ++ map (subn W1) v1) ->
  perm_eq u0 v0.
Proof.
move=> lighter u0W v0W u1W v1W /permP near /permP far; apply/allP => x _; apply/eqP.
have [k] := ubnP (W1 - x); elim: k x => // k IH x xk; have [xW|heavy] := leqP x W0; last first.
  have absent u : all (leq^~ W0) u -> count_mem x u = 0.
    by move=> /allP light; apply/count_memPn; apply: contraTN heavy => /light; rewrite -leqNgt.
  by rewrite !absent.
pose y := x + (W1 - W0); have yW : y <= W1 by rewrite /y; lia.
have := far (pred1 (W0 - x)); rewrite !count_cat !(@count_reflected W0) //.
have -> : W0 - x = W1 - y by rewrite /y; lia.
have := near (pred1 y); rewrite !count_cat !count_reflected // (IH y); last by rewrite /y; lia.
by move=> /addnI -> /addIn.
Qed.

(** Sizes j and n - j give the prefix and suffix weights of both strings. *)
Lemma pair_state n a0 a1 b0 b1 j : let a := [:: a0; a1] in let b := [:: b0; b1] in
  all (in_ordered n) (a ++ b) -> wt a0 <> wt a1 -> wt b0 = wt a0 -> wt b1 = wt a1 -> j <= n ->
  masses b j = masses a j -> masses b (n - j) = masses a (n - j) -> state_at b j = state_at a j.
Proof.
move=> a b /and5P[oa0 oa1 ob0 ob1 _] distinct W0 W1 jn.
have shape x y : in_ordered n x -> in_ordered n y -> has_shape 2 n [:: x; y].
  by rewrite /has_shape /= => /andP[-> _] /andP[-> _].
pose ends c := [:: prefix_weight c j; suffix_weight c j].
have light c W : wt c = W -> all (leq^~ W) (ends c).
  by move=> <-; rewrite /= prefix_weight_le suffix_weight_le.
have sorted_ends c : in_ordered n c -> sorted leq (ends c).
  by case/andP=> /eqP cn ord; rewrite /= proposition_2_holds ?cn.
rewrite (masses_far j (shape _ _ oa0 oa1)) (masses_far j (shape _ _ ob0 ob1)) /state_at /= W0 W1.
move=> /sort_eqP near /sort_eqP far.
have {}near : perm_eq (ends b0 ++ ends b1) (ends a0 ++ ends a1) by [].
have [first second] : perm_eq (ends b0) (ends a0) /\ perm_eq (ends b1) (ends a1).
  have [lighter|heavier|//] := ltngtP (wt a0) (wt a1).
    have same : perm_eq (ends b0) (ends a0).
      by apply: (separated lighter _ _ _ _ near); rewrite ?light.
    by split; rewrite // -(perm_cat2l (ends b0)) (permPl near) perm_cat2r perm_sym.
  have same : perm_eq (ends b1) (ends a1).
    by apply: (@separated _ _ _ _ (ends b0) (ends a0) heavier);
      rewrite ?light // perm_catC perm_sym perm_catC perm_sym.
  by split; rewrite // -(perm_cat2r (ends b1)) (permPl near) perm_cat2l perm_sym.
have [-> ->] := sorted_eq leq_trans anti_leq (sorted_ends _ ob0) (sorted_ends _ oa0) first.
by have [-> ->] := sorted_eq leq_trans anti_leq (sorted_ends _ ob1) (sorted_ends _ oa1) second.
Qed.

Theorem weighed_pair_holds : weighed_pair.
Proof.
move=> n a0 a1 oa0 oa1 distinct; have sa : has_shape 2 n [:: a0; a1].
  by rewrite /has_shape /= (andP oa0).1 (andP oa1).1.
apply: (alone_in_order sa) => -[|b0 [|b1 [|//]]] // sb /and3P[ob0 ob1 _] [W0 W1] same.
apply: (same_states sb sa) => j half; have jn : j <= n by clear -half; lia.
apply: (@pair_state n _ _ _ _ _ _ distinct W0 W1 jn (same _ jn) (same _ (leq_subr j n))).
by case/and4P: sb => _ b0n b1n _; rewrite /= oa0 oa1 /in_ordered b0n b1n ob0 ob1.
Qed.

(** ** Forced words *)

Lemma next_state h n w j : has_shape h n w -> all is_ordered w -> j < n ->
  state_at w j.+1 \in next_states (state_at w j).
Proof.
case/andP=> _ + + jn; elim: w => // c w IH /andP[/eqP cn sizes] /andP[ord ordered].
apply: (allpairs_f cons); last exact: IH.
rewrite mem_filter [_ <= _ <= _]/= proposition_2_holds ?cn // suffix_weight_le.
have step x : prefix_weight x j.+1 \in [:: prefix_weight x j; (prefix_weight x j).+1].
  by rewrite prefix_weightS !inE; case: nth; rewrite ?addn0 ?addn1 eqxx ?orbT.
exact: (allpairs_f (fun p s => (wt c, p, s)) (step c) (step (rev c))).
Qed.

Lemma forced_alone h n a : has_shape h n a -> is_forced a -> alone_with_readout a.
Proof.
move=> sa /and3P[_ _ /allP forced]; apply: (alone_in_order sa) => b sb ordered weights same.
have [h0|h0] := posnP h.
  by move: (shape_size sa) (shape_size sb); rewrite h0 => /size0nil -> /size0nil ->.
apply: (same_states sb sa); elim=> [_|j IH jn]; first by rewrite !state_at0 weights.
have lt_n : j < n by clear -jn; lia.
have := forced j; rewrite mem_iota /leaves_no_choice (shape_length sa h0) => /(_ jn)/allP only.
apply/eqP/only; rewrite mem_filter -masses_near -(masses_far _ sb) !same ?leq_subr // !eqxx.
by rewrite -(IH (ltnW jn)) (next_state sb).
Qed.

Lemma forced_corrects h n : corrects (in_forced h n) 0.
Proof.
apply: (@unique_decoding_holds _ h n) => [w /andP[] //|a b].
move=> /and3P[sa /eqP aW forced] /and3P[sb /eqP bW /and3P[_ ordered _]] distinct.
have [ab lengths] := same_shape sa sb.
rewrite distance_compose // -has_count; apply/negPn/negP => /hasPn same; apply: distinct.
have [ah bh] := (shape_size sa, shape_size sb).
have : perm_eq b a.
  apply: (forced_alone sa forced) ordered _.
    rewrite ab lengths; case: (b) sb => // c w /and3P[_ /eqP cn].
    by rewrite /has_shape /length_of /= cn !eqxx.
  by rewrite /compose -lengths; apply/eq_in_map => j /same/negPn/eqP.
move=> /perm_mem members; apply: (@eq_from_nth _ [::]) => // i; rewrite ah => ih.
have place w k : size w = h -> [seq wt c %% h | c <- w] = iota 0 h -> k < h ->
    wt (nth [::] w k) %% h = k.
  by move=> wh /(congr1 (nth 0 ^~ k)) + kh; rewrite (nth_map [::]) ?nth_iota ?wh.
have /(nthP [::])[k] : nth [::] a i \in b by rewrite members mem_nth ?ah.
by rewrite bh => kh found; rewrite -{2}(place a i) // -found place.
Qed.

Theorem weighed_forced_holds : weighed_forced.
Proof. by move=> h n; split; [apply: forced_alone | apply: forced_corrects]. Qed.

Theorem weighed_pair_instance_holds : weighed_pair_instance.
Proof. exact: (@weighed_pair_holds 6). Qed.

Theorem weighed_forced_instance_holds : weighed_forced_instance.
Proof.
have [alone correct] := weighed_forced_holds 3 6.
split; [by apply: alone; vm_compute | exact: correct |].
pose ending ones := nseq (6 - ones) false ++ nseq ones true.
by apply: (@two_members _ (map ending [:: 0; 1; 2]) (map ending [:: 3; 4; 5])); vm_compute.
Qed.
