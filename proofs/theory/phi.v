(** The weights in one codeword of phi. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div zify.
From Affixcodes Require Import spec.model spec.interleaved theory.sequences theory.chains.

Set Implicit Arguments.
Unset Strict Implicit.

Section OneInput.
Variables (h k : nat) (z : word).
Hypothesis shape_z : has_shape h k z.
Let size_z := shape_size shape_z.

(** ** One column *)

Definition ones s j := prefix_weight (indicator z j) s.+1.

Lemma onesS s j : s.+1 < 2 * h -> ones s.+1 j = ones s j + (w z s j && ~~ w z s.+1 j).
Proof.
move=> lt_s; rewrite /ones prefix_weightS /indicator size_z -/(mkseq _ _).
by rewrite (nth_pairmap false) ?size_mkseq //= !nth_mkseq // ltnW.
Qed.

(** At most every second bit of a column is a descent. *)
Lemma few_ones s j : s < 2 * h -> 2 * ones s j + w z s j <= s.+1.
Proof.
elim: s => [|s IH] lt_s.
  rewrite /ones prefix_weightS prefix_weight0 /indicator.
  by case: (2 * size z) => [|n] /=; case: (w z 0 j).
by move: (IH (ltnW lt_s)); rewrite onesS //; case: (w z s j); case: (w z s.+1 j) => /=; lia.
Qed.

Lemma ones_le s j : s < 2 * h -> ones s j <= h.
Proof. by move=> lt_s; have := few_ones j lt_s; move: (nat_of_bool _) => b; lia. Qed.

Definition block s j := short_string z s j ++ [:: w z s j].

Lemma size_short s j : s < 2 * h -> size (short_string z s j) = h.
Proof. by move=> lt_s; rewrite size_cat !size_nseq size_z addn1 subnK ?ones_le. Qed.

Lemma size_block s j : s < 2 * h -> size (block s j) = h + 1.
Proof. by move=> lt_s; rewrite size_cat size_short. Qed.

Lemma block_weight s j l : s < 2 * h ->
  prefix_weight (block s j) l = minn l h - (h - ones s j) + w z s j * minn (l - h) 1.
Proof.
move=> lt_s; rewrite prefix_weight_cat size_short // (prefix_weight_nseq 1).
by rewrite /short_string size_z addn1 prefix_weight_ramp ?ones_le.
Qed.

(** ** The half-strings v *)

Lemma vS s b : v z s b.+1 = v z s b ++ block s b.
Proof. by rewrite /v -addn1 iotaD map_cat flatten_cat /= cats0. Qed.

Lemma size_v s b : s < 2 * h -> size (v z s b) = b * (h + 1).
Proof. by move=> lt_s; elim: b => [|b IH] //; rewrite vS size_cat IH size_block // mulSnr. Qed.

Lemma v_rises s b l : s.+1 < 2 * h -> prefix_weight (v z s b) l <= prefix_weight (v z s.+1 b) l.
Proof.
move=> lt_s; have lt_s' := ltnW lt_s; elim: b => [|b IH] //.
rewrite !vS !(prefix_weight_cat (v _ _ _)) !size_v // leq_add // !block_weight // {IH}.
move: (l - _) (ones_le b lt_s) => {}l; rewrite onesS // {lt_s lt_s'}.
by case: (w z s b); case: (w z s.+1 b) => /=; lia.
Qed.

Lemma v_rises2 s b l : s.+2 < 2 * h -> prefix_weight (v z s b) l <= prefix_weight (v z s.+2 b) l.
Proof. by move=> lt_s; apply: leq_trans (v_rises _ _ (ltnW lt_s)) (v_rises _ _ lt_s). Qed.

Lemma v_extends s b b' : b <= b' -> exists rest, v z s b' = v z s b ++ rest.
Proof. by move/subnKC <-; rewrite /v iotaD map_cat flatten_cat; eexists. Qed.

Lemma nth_v s b j rest : s < 2 * h -> j < b ->
  nth false (v z s b ++ rest) (j * (h + 1) + h) = w z s j.
Proof.
move=> lt_s /(v_extends s)[more ->]; rewrite vS /block.
move: (short_string z s j) (size_short j lt_s) => u size_u.
by rewrite -!catA nth_cat size_v // ltnNge leq_addr /= addKn nth_cat size_u ltnn subnn.
Qed.

(** ** The codeword *)

Lemma size_phi : size (phi z) = h.
Proof. by rewrite size_map size_iota. Qed.

Lemma nth_phi i : i < h ->
  nth [::] (phi z) i = v z (2 * i) (uphalf k) ++ rev (v z (2 * i + 1) k./2).
Proof.
move=> lt_i; rewrite /phi size_z -/(mkseq _ _) nth_mkseq // (shape_length shape_z) //.
exact: leq_ltn_trans lt_i.
Qed.

Lemma size_coded i : i < h -> size (nth [::] (phi z) i) = k * (h + 1).
Proof.
move=> lt_i; rewrite nth_phi // size_cat size_rev !size_v ?sides_in_range // -mulnDl.
by rewrite uphalf_half -addnA addnn odd_double_half.
Qed.

Lemma shape_phi : has_shape h (k * (h + 1)) (phi z).
Proof. by rewrite -(mkseq_nth [::] (phi z)) size_phi; apply: shape_mkseq size_coded. Qed.

Lemma side_phi s : s < 2 * h -> exists rest, side (phi z) s = v z s k./2 ++ rest.
Proof.
case: s / (parityP s) => i lt_s; have lt_i : i < h by lia.
  rewrite side_even nth_phi // uphalf_half.
  by have [rest ->] := v_extends (2 * i) (leq_addl (odd k) k./2); rewrite -catA; eexists.
by rewrite side_odd nth_phi ?rev_cat ?revK; [eexists|].
Qed.

Local Notation L := (k./2 * (h + 1)).

Lemma side_weight s l : s < 2 * h -> l <= L ->
  prefix_weight (side (phi z) s) l = prefix_weight (v z s k./2) l.
Proof.
by move=> lt_s le_l; have [rest ->] := side_phi lt_s; rewrite prefix_weight_catl ?size_v.
Qed.

Lemma phi_chain l : l <= L -> sorted leq (chain (phi z) l).
Proof.
move=> le_l; rewrite chainE size_phi; apply: sorted_mkseq => s lt_s.
by rewrite !side_weight ?v_rises // ltnW.
Qed.

Lemma nth_side_phi s j : s < 2 * h -> j < k./2 ->
  nth false (side (phi z) s) (j * (h + 1) + h) = w z s j.
Proof. by move=> lt_s lt_j; have [rest ->] := side_phi lt_s; rewrite nth_v. Qed.

Lemma data_bit i j : i < h -> j < k ->
  nth false (nth [::] (phi z) i) (nth 0 (data_positions h k) j - 1) = nth false (nth [::] z i) j.
Proof.
move=> lt_i lt_j; rewrite /data_positions (nth_map 0 0) ?size_iota // nth_iota // add1n.
have in_range := sides_in_range lt_i; case: ifP => [front|/negbT back].
  by rewrite mulSnr addnA addnK nth_phi // nth_v ?in_range // /w side_even.
have [j' k_is lt_j'] : exists2 j', k = j + j'.+1 & j' < k./2 by exists (k - j.+1); lia.
have := nth_side_phi in_range.2 lt_j'; clear back lt_j' in_range.
rewrite /w !side_odd !nth_rev ?size_coded ?(shape_nth shape_z) // ?k_is; try lia.
by rewrite !addnK => <-; congr nth; rewrite subn1 /=; lia.
Qed.

(** ** The middle bit, for odd k

    P and S are the weights at size L, R is that of the prefix at size L + h, and T the total. *)

Definition P i := wt (v z (2 * i) k./2).
Definition S i := wt (v z (2 * i + 1) k./2).
Definition R i := prefix_weight (v z (2 * i) k./2.+1) (L + h).
Definition T i := wt (nth [::] (phi z) i).

Lemma R_rises i : i.+1 < h -> R i <= R i.+1.
Proof. by move=> /sides_in_range[+ _]; rewrite /R mulnS; apply: v_rises2. Qed.

Lemma T_rises i : i.+1 < h -> T i <= T i.+1.
Proof.
move=> lt_i; rewrite /T !nth_phi ?(ltnW lt_i) // !wt_cat !wt_rev.
case: (sides_in_range lt_i); rewrite mulnS => lt_even lt_odd.
by apply: leq_add; apply: lighter_wt => l; apply: v_rises2.
Qed.

Lemma masses_at_n : masses (phi z) (k * (h + 1)) = mkseq (fun s => T s./2) (2 * h).
Proof.
rewrite -[RHS](sorted_sort leq_trans); last first.
  apply: sorted_mkseq => s lt_s; have [-> //|next] : s.+1./2 = s./2 \/ s.+1./2 = s./2.+1 by lia.
  by rewrite next T_rises //; lia.
rewrite masses_chain chainE size_phi; congr sort; apply/eq_in_map => s; rewrite mem_iota => lt_s.
have lt_i : s./2 < h by lia.
by rewrite /side; case: odd; rewrite prefix_weight_all ?wt_rev ?size_rev ?size_coded.
Qed.

Lemma middle_weight i l : i < h -> prefix_weight (v z (2 * i) k./2.+1) (L + l) =
  P i + prefix_weight (block (2 * i) k./2) l.
Proof. by move=> /sides_in_range[lt_s _]; rewrite vS -(size_v _ lt_s) prefix_weight_catr. Qed.

Hypothesis odd_k : odd k.

Lemma nth_phi_odd i : i < h ->
  nth [::] (phi z) i = v z (2 * i) k./2.+1 ++ rev (v z (2 * i + 1) k./2).
Proof. by move=> lt_i; rewrite nth_phi // uphalf_half odd_k. Qed.

Lemma total_weight i : i < h -> T i = R i + w z (2 * i) k./2 + S i.
Proof.
move=> lt_i; have [lt_s _] := sides_in_range lt_i.
rewrite /T /R nth_phi_odd // wt_cat wt_rev middle_weight // vS wt_cat -[in RHS](addnA (P i)).
congr (_ + _ + _); rewrite /block wt_cat prefix_weight_catl ?prefix_weight_all ?size_short //=.
by rewrite addn0.
Qed.

(** The middle block starts with 0, so the suffix of size L + h holds all but P. *)
Lemma chain_beyond : perm_eq (chain (phi z) (L + h)) (mkseq R h ++ mkseq (fun i => T i - P i) h).
Proof.
have n_is : k * (h + 1) - (L + h) = L + 1.
  by rewrite -{1}(odd_double_half k) odd_k -mul2n; move: k./2 => m; clear; lia.
have inside i l : i < h -> l <= h + 1 ->
    prefix_weight (nth [::] (phi z) i) (L + l) = prefix_weight (v z (2 * i) k./2.+1) (L + l).
  move=> lt_i le_l; rewrite nth_phi_odd // prefix_weight_catl // size_v ?sides_in_range //.
  by rewrite mulSnr leq_add2l.
apply: perm_trans (chain_split _ _) _; rewrite size_phi.
apply: perm_cat; apply/permP => p; congr count; apply/eq_in_map => i;
  rewrite mem_iota add0n => /andP[_ lt_i]; first by rewrite inside ?leq_addr.
have [lt_s _] := sides_in_range lt_i.
rewrite /T -(suffix_prefix _ (L + h)) size_coded // n_is inside ?leq_addl // middle_weight //.
suff -> : prefix_weight (block (2 * i) k./2) 1 = 0 by rewrite addn0 addnK.
rewrite block_weight //; move: (ones _ _) (w _ _ _) (few_ones k./2 lt_s) lt_i => u b.
by clear; case: b; lia.
Qed.

End OneInput.

(** ** For odd k, phi is the paper's map *)

Lemma same_v z z' s b : size z = size z' -> s < 2 * size z ->
  (forall s j, s < 2 * size z -> j < b -> w z s j = w z' s j) -> v z s b = v z' s b.
Proof.
move=> same_h lt_s same; congr flatten; apply/eq_in_map => j; rewrite mem_iota => /andP[_ lt_j].
suff same_r : indicator z j = indicator z' j by rewrite /short_string same_r -same_h same.
by congr pairmap; rewrite -same_h; apply/eq_in_map => r; rewrite mem_iota => /andP[_ /same ->].
Qed.

Lemma phi_deletion h k z : odd k -> has_shape h k z -> phi z = phi_by_deletion z.
Proof.
move=> odd_k shape; have size_z := shape_size shape.
have [no_string|h_pos] := posnP h; first by rewrite no_string in size_z; rewrite (size0nil size_z).
rewrite /phi_by_deletion (shape_length shape) // size_z.
have [m k_is] : exists m, k = m.*2.+1 by exists k./2; rewrite -{1}(odd_double_half k) odd_k.
rewrite {}k_is {odd_k} in shape *; rewrite [uphalf _]/= doubleK subn1 [_.-1]/=.
set z_bar := map _ z; have size_bar : size z_bar = h by rewrite size_map.
have lt_m : m < m.*2.+1 by rewrite -addnn ltnS leq_addr.
have shape_bar : has_shape h m.+1.*2 z_bar.
  rewrite /has_shape size_bar eqxx all_map; apply: sub_all (andP shape).2 => x /eqP xk /=.
  by rewrite size_cat size_takel ?size_drop xk //; lia.
have same s : s < 2 * h -> v z_bar s m.+1 = v z s m.+1.
  move=> lt_s; apply: same_v; rewrite ?size_bar // => {lt_s}s j.
  case: s / (parityP s) => i lt_s lt_j; have lt_i : i < h by move: lt_s; clear; lia.
    rewrite /w !side_even (nth_map [::]) ?size_z // nth_cat size_takel ?(shape_nth shape) //.
    by rewrite lt_j nth_take.
  rewrite /w !side_odd (nth_map [::]) ?size_z // -{3}(cat_take_drop m (nth [::] z i)) !rev_cat.
  have inside : j < m.*2.+1 - m by move: lt_j; clear; lia.
  by rewrite !nth_cat size_rev size_drop (shape_nth shape) // inside.
apply: (@eq_from_nth _ [::]) => [|i]; rewrite (size_phi shape).
  by rewrite size_map (size_phi shape_bar).
move=> lt_i; have in_range := sides_in_range lt_i.
rewrite [RHS](nth_map [::]) ?(size_phi shape_bar) // (nth_phi shape) // (nth_phi shape_bar) //.
rewrite uphalf_double doubleK [uphalf _]/= doubleK [_./2]/= uphalf_double !same ?in_range //.
rewrite take_size_cat ?(size_v shape) ?in_range // [v z (_ + 1) m.+1]vS rev_cat catA.
by rewrite drop_size_cat // size_cat size_rev (size_v shape) ?(size_block shape) ?in_range //; lia.
Qed.
