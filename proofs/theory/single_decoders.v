(** The decoders of Lemma 5 and Theorems 6, 7 and 9. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div prime bigop zify.
From Affixcodes Require Import spec.model spec.components spec.single spec.euclid spec.decoders.
From Affixcodes Require Import theory.sequences theory.model theory.grs theory.components.
From Affixcodes Require Import theory.prefix_sums theory.unary theory.syndrome theory.systematic.
From Affixcodes Require Import theory.bch theory.reading theory.grs_decoder theory.bch_decoder.

Set Implicit Arguments.
Unset Strict Implicit.

Section PrefixSums.
Variables (n p r : nat) (alpha omega : seq nat) (decode : seq nat -> component_decoder nat).
Hypotheses (params : grs_params n p alpha omega) (finds : coset_decoder n p alpha omega r decode).
Local Notation residues c := [seq s %% p | s <- prefix_sums c].

Let p_gt1 : 1 < p. Proof. by case/andP: params => /prime_gt1. Qed.
Let p_gt0 : 0 < p. Proof. exact: ltnW. Qed.

Lemma differences_residues c : all (fun a => a < p) c -> differences_mod p (residues c) = c.
Proof.
move=> /(all_nthP 0) small; have length : size (residues c) = size c.
  by rewrite size_map size_prefix_sums.
have sums j : j <= size c -> nth 0 (0 :: residues c) j = sumn (take j c) %% p.
  case: j => [|j] jn /=; first by rewrite take0 mod0n.
  by rewrite (nth_map 0) ?size_prefix_sums // nth_prefix_sums.
apply: (@eq_from_nth _ 0) => [|j]; rewrite size_pairmap length // => jn.
rewrite (nth_pairmap 0) ?length // (sums j (ltnW jn)) [nth _ _ _](sums j.+1 jn).
rewrite (take_nth 0) // sumn_rcons -(modnDml (sumn _)) modnDml addnAC subnKC ?modnDl.
  exact/modn_small/small.
by rewrite ltnW // ltn_mod.
Qed.

Lemma binary_differences_residues (w : bits) :
  binary_differences p (residues (map nat_of_bool w)) = Some w.
Proof.
rewrite /binary_differences differences_residues; last first.
  by apply/allP => _ /mapP[b _ ->]; apply: leq_ltn_trans (leq_b1 _) _.
by rewrite (mapK oddb) ifT //; apply/allP => _ /mapP[b _ ->]; apply: leq_b1.
Qed.

(** Let the lesser mass of the string s, at size [size_of j], be prefix sum j of c, modulo p. *)
Lemma residues_found (size_of : nat -> nat) c s Y :
  size c = n -> size Y = size s -> cost [:: s] Y <= r -> injective size_of ->
  (forall j, j <= n -> size_of j <= size s) ->
  (forall j, j <= n -> head 0 (masses [:: s] (size_of j)) = sumn (take j c) %[mod p]) ->
  decode (grs_syndrome p alpha omega r (prefix_sums c))
         [seq residue_read p Y (size_of j) | j <- iota 1 n] = Some (residues c).
Proof.
move=> cn Yn near distinct range lesser.
rewrite -(grs_syndrome_mod params) ?size_prefix_sums //.
apply: finds; rewrite ?size_map ?size_iota //.
- by apply/allP => _ /mapP[a _ ->]; rewrite ltn_mod.
- apply/allP => a; rewrite mem_pmap map_id => /mapP[j _]; rewrite /residue_read.
  by case: (masses_read _ _ _) => // m [->]; rewrite ltn_mod.
have -> : residues c = [seq head 0 (masses [:: s] (size_of j)) %% p | j <- iota 1 n].
  by rewrite -map_comp cn; apply/eq_in_map => j; rewrite mem_iota => /andP[_ /lesser].
exact: leq_trans (@symbols_read [:: s] Y Yn _ (fun m => head 0 m %% p) _ _ distinct range) near.
Qed.

End PrefixSums.

Lemma grs_decodes n t p alpha omega decode :
  grs_params n p alpha omega -> coset_decoder n p alpha omega (2 * t) decode ->
  decodes (grs_codec n t p alpha omega decode).
Proof.
move=> params finds; apply: decodesI => // c Y /andP[/andP[/eqP cn ord] +] Yn near.
rewrite (lemma_5_key_step_holds _ params) ?size_map // [reconstruct _ _]/= => /eqP <-.
rewrite (@residues_found _ _ _ _ _ _ params finds id _ c _ _ Yn near) ?size_map ?cn //.
  exact: binary_differences_residues params _.
by move=> j jn; rewrite masses_ordered ?cn // sumn_take_bits.
Qed.

Lemma unary_decodes n1 t p alpha omega decode :
  grs_params n1 p alpha omega -> coset_decoder n1 p alpha omega (2 * t) decode ->
  decodes (unary_codec n1 t p alpha omega decode).
Proof.
move=> params finds; apply: decodesI => // c Y /and3P[/eqP cn small +] Yn near.
have width : 0 < 2 * p - 1 by case/andP: params => /prime_gt1; clear; lia.
rewrite (lemma_5_key_step_holds _ params) // [reconstruct _ _]/= => /eqP <-.
rewrite (@residues_found _ _ _ _ _ _ params finds (fun j => j * (2 * p - 1)) _ _ _ cn Yn near).
- by rewrite /= (differences_residues params).
- by move=> i j /eqP; rewrite eqn_pmul2r // => /eqP.
- by move=> j jn; rewrite size_unary // cn leq_pmul2r.
by move=> j jn; rewrite lesser_mass ?cn.
Qed.

Lemma to_bitsK k a : a < 2 ^ k -> to_number (to_bits a k) = a.
Proof.
elim: k a => [[]|k IH a] //=; rewrite expnS /to_number foldl_rcons -/to_number => small.
by rewrite IH; move: (2 ^ k) small; clear; lia.
Qed.

Lemma packedK k s rest : all (fun a => a < 2 ^ k) s ->
  map to_number (reshape (nseq (size s) k) (packed k s ++ rest)) = s.
Proof.
elim: s => //= a s IH /andP[ak /IH others]; rewrite -catA.
by rewrite take_size_cat ?drop_size_cat ?size_to_bits // to_bitsK // others.
Qed.

Lemma syndrome_decodes n1 t p alpha B decode_B decode :
  syndrome_params n1 t p alpha B -> is_systematic B -> has_distance B (2 * t + 1) ->
  bounded_decoder B (2 * t + 1) decode_B -> coset_decoder n1 p alpha (nseq n1 1) (2 * t) decode ->
  decodes (syndrome_codec n1 t p alpha B decode_B decode).
Proof.
move=> params systematic far finds_B finds; apply: decodesI => // w Y /andP[/eqP wn ord].
have /andP[points _] := params; have p0 : 0 < p by case/andP: points => /prime_gt0.
rewrite [codeword_of _ _]/= [reconstruct _ _]/= [radius _]/= (syndrome_codewordE _ _ _ _ wn).
have := size_message params w; cbv zeta.
set S := grs_syndrome _ _ _ _ _; set u := packed _ S ++ _ => uk.
have vn := far.1 u uk; set s := frame _ _ _ => Yn near.
have sn : size s = block_length B + n1 + block_length B by rewrite size_frame ?wn.
rewrite (finds_B u) ?size_map ?size_iota //; last first.
  have -> : encode B u = [seq odd (sumn (masses [:: s] j)) | j <- iota 1 (block_length B)].
    rewrite -[LHS](mkseq_nth false) vn iota1 -map_comp; apply/eq_in_map => j.
    by rewrite mem_iota => /andP[_ /(frame_outer vn w)].
  rewrite addn1 ltnS; apply: leq_trans near.
  apply: (@symbols_read [:: s] Y Yn _ (fun m => odd (sumn m)) id) => // j /leq_trans; apply.
  by rewrite [length_of _]sn leq_addl.
have -> : map to_number (reshape (nseq (2 * t) (symbol_bits p)) (encode B u)) = S.
  have [rest -> _] := encode_split systematic far uk.
  have <- : size S = 2 * t by rewrite size_map size_iota.
  rewrite -catA packedK //; apply/allP => _ /mapP[l _ ->].
  by apply: leq_ltn_trans (bit_lengthP (leqnn _)); rewrite leq_subRL // ltn_mod.
rewrite /S -prefix_sums_bits.
rewrite (@residues_found _ _ _ _ _ _ points finds (addn (block_length B)) _ s) ?size_map //.
- exact: binary_differences_residues points _.
- exact: addnI.
- by move=> j jn; rewrite sn (leq_trans _ (leq_addr _ _)) ?leq_add2l.
by move=> j jn; rewrite frame_inner ?wn // sumn_take_bits.
Qed.

(** Each size is read for two bits. *)
Lemma systematic_decodes t A decode :
  is_systematic A -> has_distance A (4 * t + 1) -> bounded_decoder A (4 * t + 1) decode ->
  decodes (systematic_codec t A decode).
Proof.
move=> systematic far finds; apply: decodesI => // w Y input; have /andP[/eqP wk _] := input.
have ord := systematic_ordered systematic far input; have sn := size_systematic far input.
rewrite [codeword_of _ _]/= [reconstruct _ _]/= [radius _]/=.
set s := systematic_codeword A w in ord sn * => Yn near.
rewrite (finds w) ?size_map ?size_iota //= ?systematic //.
have run (from : nat) : from <= (checks A).+1 ->
    \sum_(j <- iota 0 (block_length A)) cost_at [:: s] Y (from + j) <= 2 * t.
  move=> early; rewrite -(big_map (addn from) xpredT) -iotaDl.
  apply: leq_trans (distinct_sizes Yn (iota_uniq _ _) _) near => j.
  by rewrite mem_iota [length_of _]sn; move: (checks A) (block_length A) early; clear; lia.
rewrite -[encode A w](mkseq_nth false) far.1 // iota1 -map_comp received_cost_map addn1 ltnS.
rewrite (mulnDl 2 2); apply: leq_trans (leq_add (run _ (leqnSn _)) (run _ (leqnn _))).
rewrite -big_split; apply: leq_sum_in => j; rewrite mem_iota /= => jn; rewrite addnS addSn.
have inside : checks A + j < size s by rewrite sn ltn_add2l.
have -> : nth false (encode A w) j = nth false s (checks A + j).
  by rewrite nth_cat size_nseq ltnNge leq_addr addKn.
by apply: (@bit_read_cost [:: s]); rewrite masses_ordered // ltnW.
Qed.

(** ** The theorems, with Euclid's decoder for the components *)

Theorem lemma_5_proof_holds : lemma_5_proof.
Proof.
move=> n t p alpha omega params; split=> [decode|]; apply: grs_decodes => //.
exact: grs_coset_decoder.
Qed.

Theorem theorem_6_proof_repaired_holds : theorem_6_proof_repaired.
Proof.
move=> n1 t p alpha omega params; split=> [decode|]; apply: unary_decodes => //.
exact: grs_coset_decoder.
Qed.

Theorem theorem_7_proof_repaired_holds : theorem_7_proof_repaired.
Proof.
move=> n1 t p alpha; split=> [|n2 B params]; first exact: syndrome_decodes.
apply: (syndrome_decodes params); [exact: bch_systematic | exact: bch_for_length_distance | |].
  exact: bch_for_length_decoder.
exact: grs_coset_decoder (andP params).1.
Qed.

Theorem theorem_9_proof_holds : theorem_9_proof.
Proof.
move=> t d; split=> [|n1]; first exact: systematic_decodes.
have [far systematic] := bch_for_dimension_good n1 d.
by apply: (systematic_decodes systematic far); apply: bch_for_dimension_decoder.
Qed.

Theorem lemma_5_proof_instance_holds : lemma_5_proof_instance.
Proof. by split; [apply: (@lemma_5_proof_holds 5 2 _ _ _ _).2 | ..]; vm_compute. Qed.

Theorem theorem_6_proof_repaired_instance_holds : theorem_6_proof_repaired_instance.
Proof. by split; [apply: (@theorem_6_proof_repaired_holds 5 2 _ _ _ _).2 | ..]; vm_compute. Qed.

Theorem theorem_7_proof_repaired_instance_holds : theorem_7_proof_repaired_instance.
Proof. by split; [apply: (theorem_7_proof_repaired_holds 5 2 7 _).2 | ..]; vm_compute. Qed.

Theorem theorem_9_proof_instance_holds : theorem_9_proof_instance.
Proof. by split; [apply: (theorem_9_proof_holds 2).2 | ..]; vm_compute. Qed.
