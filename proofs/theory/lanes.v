(** The half-strings of lanes never cross, and its distance is that of its component. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div zify.
From Affixcodes Require Import spec.model spec.components spec.interleaved spec.lanes.
From Affixcodes Require Import theory.sequences theory.chains.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma strip_weight g data l : in_strip g data ->
  2 * prefix_weight data l <= minn l (size data) + g /\
  minn l (size data) <= 2 * prefix_weight data l + g.
Proof.
have -> : prefix_weight data l = prefix_weight data (minn l (size data)).
  by case: leqP => // /ltnW long; rewrite !prefix_weight_all.
move: (minn _ _) (geq_minr l (size data)) => [|i] le_i; first by rewrite prefix_weight0.
by move/allP/(_ i.+1); rewrite mem_iota => /(_ le_i)/andP.
Qed.

Lemma size_pairs p cs : size (check_pairs p cs) = 2 * size cs.
Proof. by elim: cs p => //= c cs IH p; rewrite IH mulnS. Qed.

Lemma pairs_weight p cs l : let i := minn l (2 * size cs) in
  2 * prefix_weight (check_pairs p cs) l <= i + 1 /\
  i <= 2 * prefix_weight (check_pairs p cs) l + 1.
Proof.
elim: cs p l => [|c cs IH] p [|[|l]] //=; rewrite ?prefix_weight_cons ?prefix_weight0.
  by case: (c (+) p); lia.
by have /= := IH (~~ p) l; case: (c (+) p) => /=; lia.
Qed.

Lemma pairs_parity p cs j : j < size cs ->
  p (+) odd (prefix_weight (check_pairs p cs) (2 * j).+1) = nth false cs j.
Proof.
elim: cs p j => [|c cs IH] p [|j] //= lt_j.
  by rewrite prefix_weight_cons prefix_weight0; case: c; case: p.
by rewrite mulnS !prefix_weight_cons -(IH (~~ p)) // !oddD; case: c; case: p; case: (odd (_ _ _)).
Qed.

Section Lanes.
Variables (h n t g : nat) (A : component bool).
Hypothesis good : lanes_component h n t g A.
Local Notation k := (dimension A).
Local Notation H := (header h t g).
Local Notation half := (half_string h t g A).
Local Notation source := (lanes_source h g A).
Local Notation codeword := (lanes_codeword h n t g A).

Definition component_word data := encode A (parities data).

Lemma size_component_word data : size data = k -> size (component_word data) = block_length A.
Proof. by case: good => _ [sizes _] _ dk; rewrite sizes ?size_parities. Qed.

Lemma size_checks data : size data = k -> size (drop k (component_word data)) = checks A.
Proof. by move=> dk; rewrite size_drop size_component_word. Qed.

Lemma room : H + k + 2 * checks A = n./2.
Proof. by case: good => /andP[/eqP]. Qed.

Lemma ones_fit s : s < 2 * h -> s * gap t g <= H.
Proof. by move=> lt_s; apply: leq_mul => //; lia. Qed.

Lemma size_half s data : s < 2 * h -> size data = k -> size (half s data) = n./2.
Proof.
move=> lt_s dk; rewrite !size_cat !size_nseq size_pairs size_checks // subnK ?ones_fit //.
by rewrite dk addnA room.
Qed.

Lemma half_weight s data l : s < 2 * h -> size data = k ->
  prefix_weight (half s data) l = minn l H - (H - s * gap t g) + (prefix_weight data (l - H) +
    prefix_weight (check_pairs (odd (wt data)) (drop k (component_word data))) (l - H - k)).
Proof.
move=> /ones_fit fit dk; rewrite prefix_weight_cat prefix_weight_ramp // prefix_weight_cat.
by rewrite size_cat !size_nseq subnK // dk.
Qed.

Lemma halves_rise s a b l : s.+1 < 2 * h -> size a = k -> size b = k ->
  in_strip g a -> in_strip g b -> prefix_weight (half s a) l <= prefix_weight (half s.+1 b) l.
Proof.
move=> lt_s ak bk /(strip_weight (l - H))[above _] /(strip_weight (l - H))[_ below].
rewrite !half_weight ?(ltnW lt_s) //; have := ones_fit lt_s; rewrite mulSnr.
move: (s * _) => ones; have [/eqP ->|_] := leqP l H.
  by rewrite !prefix_weight0; clear; lia.
have [pairs_above _] := pairs_weight (odd (wt a)) (drop k (component_word a)) (l - H - k).
have [_ pairs_below] := pairs_weight (odd (wt b)) (drop k (component_word b)) (l - H - k).
have gap_is : checks A = 0 /\ g <= gap t g \/ g < gap t g.
  case: good => /andP[_]; rewrite /gap; case: (t) => [/eqP ->|? _] _ _; first by left.
  by right; rewrite addn1.
move: above below pairs_above pairs_below gap_is; rewrite ak bk !size_checks //.
move: (prefix_weight a _) (prefix_weight b _) (minn _ k) => wa wb i.
do 2![move: (prefix_weight _ _) => ?]; clear; lia.
Qed.

(** The size at which symbol i of the component's word is read. *)
Definition place i := H + (i + (i - k)).+1.

Lemma place_in_range i : i < block_length A -> place i <= n./2.
Proof. by rewrite -room /place /checks; lia. Qed.

Lemma half_parity s data i : s < 2 * h -> size data = k -> i < block_length A ->
  odd (prefix_weight (half s data) (place i)) =
  odd (s * gap t g) (+) nth false (component_word data) i.
Proof.
move=> lt_s dk lt_i; rewrite half_weight // /place addKn (minn_idPr (leq_addr _ _)).
rewrite subKn ?ones_fit // oddD; congr addb; have [in_data|in_checks] := ltnP i k.
  have [_ _ systematic] := good; rewrite (eqP (ltnW in_data)) addn0 (eqP in_data).
  rewrite prefix_weight0 addn0 -nth_parities ?dk // -{1}(systematic (parities data)).
    by rewrite nth_take.
  by rewrite size_parities.
rewrite prefix_weight_all ?dk; last by move: in_checks; clear; lia.
rewrite oddD (_ : _.+1 - k = (2 * (i - k)).+1); last by move: in_checks; clear; lia.
rewrite pairs_parity ?nth_drop ?subnKC // size_checks // ltn_sub2r //.
exact: leq_ltn_trans lt_i.
Qed.

Lemma size_codeword x : size (codeword x) = h.
Proof. by rewrite size_map size_iota. Qed.

Lemma size_data x s : source x -> s < 2 * h -> size (nth [::] x s) = k.
Proof. by case/andP=> shape _; apply: shape_nth. Qed.

Lemma data_in_strip x s : source x -> s < 2 * h -> in_strip g (nth [::] x s).
Proof. by case/andP=> /shape_size <- /(all_nthP [::]); apply. Qed.

Lemma shape_codeword x : source x -> has_shape h n (codeword x).
Proof.
move=> sx; apply: shape_mkseq => i lt_i.
have [lt_even lt_odd] := sides_in_range lt_i.
rewrite size_cat [size (nseq _ _ ++ rev _)]size_cat size_rev size_nseq.
by rewrite !size_half ?size_data //; clear; lia.
Qed.

Lemma side_codeword x s : s < 2 * h ->
  exists rest, side (codeword x) s = half s (nth [::] x s) ++ rest.
Proof.
case: s / (parityP s) => i lt_s; have lt_i : i < h by move: lt_s; clear; lia.
  by rewrite side_even nth_mkseq //; eexists.
by rewrite side_odd nth_mkseq // catA rev_cat revK; eexists.
Qed.

Lemma in_lanesP c : in_lanes h n t g A c <-> codewords source codeword c.
Proof.
split=> [/andP[sx /eqP <-]|[x sx ->]]; first by eexists; first exact: sx.
rewrite /in_lanes (_ : map _ _ = x) ?sx ?eqxx //.
rewrite -[RHS](mkseq_nth [::]) (shape_size (andP sx).1); apply/eq_in_map => s.
rewrite mem_iota => /andP[_ lt_s]; have [rest ->] := side_codeword x lt_s.
rewrite -catA drop_size_cat; last by rewrite size_cat !size_nseq subnK ?ones_fit.
by rewrite -catA take_size_cat ?size_data.
Qed.

Lemma lane_weight x s l : source x -> s < 2 * h -> l <= n./2 ->
  prefix_weight (side (codeword x) s) l = prefix_weight (half s (nth [::] x s)) l.
Proof.
move=> sx lt_s le_l; have [rest ->] := side_codeword x lt_s.
by rewrite prefix_weight_catl ?size_half ?size_data.
Qed.

Lemma lanes_chain x l : source x -> l <= n./2 -> sorted leq (chain (codeword x) l).
Proof.
move=> sx le_l; rewrite chainE size_codeword; apply: sorted_mkseq => s lt_s.
by rewrite !lane_weight ?halves_rise ?size_data ?data_in_strip // ltnW.
Qed.

Lemma lanes_far x y : source x -> source y -> x <> y ->
  2 * t < distance (compose (codeword x)) (compose (codeword y)).
Proof.
move=> sx sy /(differing_string (andP sx).1 (andP sy).1)[s lt_s differ].
have [xk yk] := (size_data sx lt_s, size_data sy lt_s).
rewrite (distance_differs _ (shape_codeword sx) (shape_codeword sy)); last by case: (h) lt_s.
have [_ [_ far] _] := good; rewrite -addn1.
apply: leq_trans (far (parities (nth [::] x s)) (parities (nth [::] y s)) _ _ _) _;
  rewrite ?size_parities //; first by move/(can_inj paritiesK).
rewrite (hammingE false (size_component_word xk) (size_component_word yk)).
apply: (@count_injection _ _ _ _ place) => [i j|i lt_i wrong].
  by rewrite /place; clear; lia.
have range := place_in_range lt_i; apply/andP; split.
  by move: range; rewrite /place; clear; lia.
apply: contraNT wrong => /(same_weight _ (lanes_chain sx range) (lanes_chain sy range)).
rewrite !size_codeword => /(_ s erefl lt_s)/(congr1 odd).
by rewrite !lane_weight // !half_parity // => /addbI ->.
Qed.

End Lanes.

Theorem lanes_order_holds : lanes_order.
Proof. by move=> h n t g A x good sx; apply: chain_holdsI => l; apply: lanes_chain. Qed.

Theorem lanes_any_holds : lanes_any.
Proof.
move=> h n t g A good; split; first exact: codewords_far_apart (lanes_far good).
exact: far_recovers (shape_codeword good) (lanes_far good).
Qed.
