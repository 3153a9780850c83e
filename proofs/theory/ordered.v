(** Each multiset has one ordered string, and how many there are. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div bigop binomial zify.
From Affixcodes Require Import spec.model theory.sequences theory.model.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma ordered_distance a b : is_ordered a -> is_ordered b -> size a = size b -> a <> b ->
  0 < distance (M a) (M b).
Proof.
move=> oa ob ab distinct; apply: leq_trans (parities_le_distance oa ob ab); rewrite lt0n.
by apply/eqP => /hamming_eq0; rewrite !size_parities => /(_ ab)/(can_inj paritiesK).
Qed.

Lemma ordered_unique a b : is_ordered a -> is_ordered b -> M a = M b -> a = b.
Proof.
move=> oa ob same; have ab : size a = size b by have := congr1 size same; rewrite !size_compose.
case: (a =P b) => // /(ordered_distance oa ob ab); rewrite same (distance1 erefl erefl).
by rewrite -has_count => /hasP[j _]; rewrite /differ eqxx.
Qed.

(** The lesser masses rise by 0 or 1, so they are the prefix weights of a string. *)
Lemma ordered_exists c : exists2 c', is_ordered c' & M c' = M c.
Proof.
pose low j := minn (prefix_weight c j) (suffix_weight c j).
pose c' := mkseq (fun j => low j < low j.+1) (size c).
have same_size : size c' = size c by rewrite size_mkseq.
have P j : j <= size c -> prefix_weight c' j = low j.
  elim: j => [|j IH] jn; first by rewrite /low !prefix_weight0 min0n.
  rewrite prefix_weightS nth_mkseq // (IH (ltnW jn)) /low !suffix_weightE !prefix_weightS.
  by lia.
have S j : j <= size c -> suffix_weight c' j = maxn (prefix_weight c j) (suffix_weight c j).
  move=> jn; have := suffix_prefix c' j; rewrite -(prefix_weight_all (eq_leq same_size)).
  rewrite same_size !P ?leq_subr // /low (suffix_weightE c (size c)).
  rewrite !(@prefix_weight_all _ (size c)) ?size_rev // wt_rev.
  by have := prefix_suffix c j; have := suffix_prefix c j; lia.
exists c'.
  by apply/orderedP => j; rewrite same_size => jn; rewrite P ?S /low; lia.
rewrite /M /compose /length_of /= same_size; apply/eq_in_map => j; rewrite mem_iota => jn.
by rewrite !masses1 P ?S /low; try congr [:: _; _]; lia.
Qed.

(** ** Counting *)

(** Walks of n steps from height h that never go below 0. *)
Fixpoint walks n h :=
  if n is k.+1 then walks k h.+1 + (if h is g.+1 then walks k g else 0) else 1.

Lemma walksE n h : walks n h = \sum_(i <- iota 0 h.+1) 'C(n, (n + i).+1./2).
Proof.
have step (f : nat -> nat) k : \sum_(i <- iota 0 k.+1) f i = \sum_(i <- iota 0 k) f i + f k.
  by rewrite -addn1 iotaD big_cat big_seq1.
elim: n h => [|n IH] h.
  by elim: h => [|h IH]; rewrite step ?big_nil // -IH.
rewrite [LHS]/= -/walks IH; elim: h => [|h IHh].
  rewrite !step !big_nil !add0n !addn0 addn1 [n.+2./2]/= binS addnC; congr (_ + _).
  by rewrite -bin_sub; [congr 'C(_, _)|]; lia.
rewrite [RHS]step -IHh step IH (step _ h).
have -> : (n.+1 + h.+1).+1./2 = (n + h).+1./2.+1 by lia.
rewrite binS (_ : (n + h.+2).+1./2 = (n + h).+1./2.+1); last by lia.
by case: (h) => [|g]; rewrite ?big_nil ?IH; lia.
Qed.

(** The suffixes get a head start of h. *)
Definition ahead h c :=
  all (fun j => prefix_weight c j <= h + suffix_weight c j) (iota 0 (size c)./2.+1).

Lemma ahead_ends h x c y : ahead h (x :: rcons c y) = (x <= h + y) && ahead (h + y - x) c.
Proof.
have outer j : j <= size c -> (prefix_weight (x :: rcons c y) j.+1 = x + prefix_weight c j)
                            * (suffix_weight (x :: rcons c y) j.+1 = y + suffix_weight c j).
  move=> jn; rewrite suffix_weightE rev_cons rev_rcons rcons_cons !prefix_weight_cons -!cats1.
  by rewrite !prefix_weight_catl ?size_rev.
rewrite /ahead [size _]/= size_rcons; apply/allP/andP => [ord|[xy /allP ord] [|j]].
- have xy : x <= h + y.
    by have := ord 1; rewrite !outer // suffix_weightE !prefix_weight0 !addn0; apply.
  split=> //; apply/allP => j; have := ord j.+1; rewrite !mem_iota => + jn.
  by rewrite !outer; lia.
- by rewrite prefix_weight0.
by have := ord j; rewrite !mem_iota => + jn; rewrite !outer; lia.
Qed.

Lemma count_first (q : pred bits) n : count q (all_strings n.+1) =
  count (fun c => q (false :: c)) (all_strings n) + count (fun c => q (true :: c)) (all_strings n).
Proof. by rewrite /= !count_cat !count_map addn0. Qed.

Lemma count_last (q : pred bits) n : count q (all_strings n.+1) =
  count (fun c => q (rcons c false)) (all_strings n) +
  count (fun c => q (rcons c true)) (all_strings n).
Proof.
elim: n q => [|n IH] q; first by rewrite /= !addn0.
by rewrite count_first [X in X + _ = _]IH [X in _ + X = _]IH !count_first addnACA.
Qed.

Lemma count_ahead n h : count (ahead h) (all_strings n) = walks n (2 * h).+1.
Proof.
elim/ltn_ind: n h => -[|[|n]] IH h //.
have ends (x y : bool) : count (fun c => ahead h (x :: rcons c y)) (all_strings n) =
    if x <= h + y then walks n (2 * (h + y - x)).+1 else 0.
  rewrite (eq_count (fun c => ahead_ends h x c y)).
  by case: ifP => _; [apply: IH | apply: count_pred0].
rewrite count_first !count_last !ends /= !subn0 addn0 addn1 subn1 mulnS add2n /=.
by case: (h) => [|g]; rewrite ?mulnS ?add2n ?subn1 /=; lia.
Qed.

Theorem ordered_count_holds : ordered_count.
Proof.
split=> [c|n|n].
- have [c' ord same] := ordered_exists c; exists c'; split=> // b [ob bc].
  by apply: ordered_unique; rewrite ?bc.
- rewrite (@eq_count _ _ (ahead 0)) => [|c]; last by rewrite /ahead /= prefix_weight0.
  have := walksE n.+1 0; rewrite count_ahead big_seq1 [walks _.+1 _]/= !addn0 addn1 => ->.
  by rewrite -bin_sub; [congr 'C(_, _)|]; lia.
apply: (@single_corrects _ n) => [c /andP[/eqP] //|a b /andP[/eqP <- oa] /andP[/eqP ba ob]].
exact: ordered_distance.
Qed.

Theorem ordered_count_instance_holds : ordered_count_instance.
Proof.
have [one_string counted correct] := ordered_count_holds.
split; [exact: one_string | exact: (counted 6) | exact: correct |].
exact: (@two_strings _ (nseq 6 false) (nseq 6 true)).
Qed.
