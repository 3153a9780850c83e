(** Equation (1), and Lemma 5. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div prime fintype bigop.
From Affixcodes Require Import spec.model spec.components spec.single.
From Affixcodes Require Import theory.sequences theory.model theory.grs.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma sumn_take s j : sumn (take j s) = \sum_(i < size s) (i < j) * nth 0 s i.
Proof.
elim: s j => [|a s IH] [|j] /=; rewrite ?big_ord0 //; first by rewrite big1.
by rewrite big_ord_recl IH mul1n.
Qed.

Lemma sumn_drop s j : sumn (drop j s) = \sum_(i < size s) (j <= i) * nth 0 s i.
Proof.
elim: s j => [|a s IH] [|j] /=; rewrite ?big_ord0 // big_ord_recl ?IH //.
by rewrite -{1}(drop0 s) IH mul1n.
Qed.

Lemma size_prefix_sums c : size (prefix_sums c) = size c.
Proof. by rewrite size_map size_iota. Qed.

Lemma nth_prefix_sums c i : i < size c -> nth 0 (prefix_sums c) i = sumn (take i.+1 c).
Proof. by move=> ic; rewrite (nth_map 0) ?size_iota // nth_iota. Qed.

Lemma sumn_take_bits (c : bits) j : sumn (take j (map nat_of_bool c)) = prefix_weight c j.
Proof. by rewrite -map_take sumn_count. Qed.

Lemma prefix_sums_bits (c : bits) : prefix_sums (map nat_of_bool c) = prefix_weights c.
Proof. by rewrite /prefix_sums size_map; apply/eq_map/sumn_take_bits. Qed.

(** Exchange the two sums of equation (1). *)
Lemma exchange_sums row c : size row = size c ->
  sumn [seq sumn (drop j row) * nth 0 c j | j <- iota 0 (size c)] = dot row (prefix_sums c).
Proof.
move=> same; rewrite (dotE same (size_prefix_sums c)) sumnE big_map.
rewrite -{1}(subn0 (size c)) big_mkord; under eq_bigr do rewrite sumn_drop same big_distrl.
rewrite exchange_big; apply: eq_bigr => i _; rewrite nth_prefix_sums // sumn_take big_distrr.
by apply: eq_bigr => j _ /=; rewrite mulnCA mulnA.
Qed.

Theorem lemma_5_key_step_holds : lemma_5_key_step.
Proof.
move=> n t p alpha omega c params cn; rewrite /in_D /grs_syndrome.
rewrite -{3}(size_iota 0 (2 * t)); elim: (iota 0 (2 * t)) => //= l rows IH.
by rewrite eqseq_cons IH exchange_sums // (size_check_row _ params).
Qed.

Section Distance.
Variables (n p : nat) (alpha omega : seq nat).
Hypothesis params : grs_params n p alpha omega.
Local Notation syndrome r c := (grs_syndrome p alpha omega r (prefix_sums c)).

Let p_gt1 : 1 < p. Proof. by case/andP: params => /prime_gt1. Qed.
Let residues c := [seq s %% p | s <- prefix_sums c].

Let nth_residues c i : i < size c -> nth 0 (residues c) i = sumn (take i.+1 c) %% p.
Proof. by move=> ic; rewrite (nth_map 0) ?size_prefix_sums // nth_prefix_sums. Qed.

Lemma residues_inj c c' : size c = size c' -> all (fun a => a < p) c -> all (fun a => a < p) c' ->
  residues c = residues c' -> c = c'.
Proof.
move=> sizes /(all_nthP 0) cp /(all_nthP 0) c'p same.
have sums j : j <= size c -> sumn (take j c) = sumn (take j c') %[mod p].
  by case: j => [|j] jn; rewrite ?take0 // -!nth_residues -?sizes // same.
apply: (eq_from_nth (x0 := 0) sizes) => i ic; have /eqP := sums i.+1 ic.
rewrite !(take_nth 0) -?sizes // !sumn_rcons -modnDml (sums i (ltnW ic)) modnDml eqn_modDl.
by rewrite !modn_small ?cp ?c'p -?sizes // => /eqP.
Qed.

(** Let size f i of the strings a and b give prefix sum i + 1 of c and c', modulo p. *)
Lemma prefix_sums_far (f : nat -> nat) r c c' a b :
  size c = n -> size c' = n -> all (fun a => a < p) c -> all (fun a => a < p) c' ->
  syndrome r c = syndrome r c' -> c <> c' ->
  size a = size b -> injective f -> (forall i, i < n -> 0 < f i <= size a) ->
  (forall i, i < n -> ~~ differ a b (f i) -> sumn (take i.+1 c) = sumn (take i.+1 c') %[mod p]) ->
  r < distance (M a) (M b).
Proof.
move=> cn c'n cp c'p same distinct ab f_inj range agree.
have length x : size (residues x) = size x by rewrite size_map size_prefix_sums.
have small x : all (fun a => a < p) (residues x).
  by apply/allP => _ /mapP[s _ ->]; rewrite ltn_mod ltnW.
apply: (@leq_trans (hamming (residues c) (residues c'))).
  apply: (grs_far params); rewrite ?length ?(grs_syndrome_mod params) ?size_prefix_sums //.
  by move/residues_inj => same_word; apply/distinct/same_word; rewrite ?cn.
apply: (@hamming_le_distance _ 0 f n); rewrite ?length // => i lt_in.
by rewrite !nth_residues ?cn ?c'n //; apply: agree.
Qed.

(** The binary case, with the prefix weights of w and w' read from size shift + 1 on. *)
Lemma prefix_weights_far shift r w w' a b :
  size w = n -> size w' = n -> w <> w' ->
  grs_syndrome p alpha omega r (prefix_weights w)
  = grs_syndrome p alpha omega r (prefix_weights w') ->
  size a = size b -> shift + n <= size a ->
  (forall j, j <= n -> ~~ differ a b (shift + j) -> prefix_weight w j = prefix_weight w' j) ->
  r < distance (M a) (M b).
Proof.
move=> wn w'n distinct same ab fits agree.
have small (x : bits) : all (fun a => a < p) (map nat_of_bool x).
  by apply/allP => _ /mapP[bit _ ->]; apply: leq_ltn_trans (leq_b1 _) _.
apply: (@prefix_sums_far (fun i => shift + i.+1) r (map nat_of_bool w) (map nat_of_bool w'));
  rewrite ?size_map ?prefix_sums_bits //.
- by move/inj_map => same_word; apply/distinct/same_word; do 2!case.
- by move=> i j /addnI[].
- by move=> i lt_in; rewrite {1}addnS (leq_trans _ fits) ?leq_add2l.
by move=> i lt_in /agree; rewrite !sumn_take_bits => ->.
Qed.

End Distance.

Theorem lemma_5_holds : lemma_5.
Proof.
move=> n t p alpha omega params; apply: (@single_corrects _ n) => [c /andP[/andP[/eqP]] //|a b].
move=> /andP[/andP[/eqP an oa] +] /andP[/andP[/eqP bn ob] +].
rewrite !(lemma_5_key_step_holds _ params) ?size_map // !prefix_sums_bits => /eqP Da /eqP Db ab.
apply: (@prefix_weights_far _ _ _ _ params 0 _ a b); rewrite ?Da ?an //.
by move=> j jn; rewrite /differ !masses_ordered ?an ?bn // negbK => /eqP[].
Qed.

Theorem lemma_5_instance_holds : lemma_5_instance.
Proof.
split; first exact: lemma_5_holds.
by apply: (@two_strings _ (nseq 5 false) (nseq 5 true)); vm_compute.
Qed.

Theorem lemma_5_key_step_instance_holds : lemma_5_key_step_instance.
Proof.
by move=> c; apply: lemma_5_key_step_holds.
Qed.
