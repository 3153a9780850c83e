(** Euclid's decoder is right on GRS codes over F_p. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div prime fintype bigop.
From mathcomp Require Import ssralg zmodp.
From Affixcodes Require Import spec.model spec.components spec.euclid.
From Affixcodes Require Import theory.grs theory.euclid theory.euclid_decoder.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.

Section PrimeField.
Variables (n p : nat) (alpha omega : seq nat).
Hypothesis params : grs_params n p alpha omega.
Local Notation K := (prime_arithmetic p).
Local Notation small := (all (fun a => a < p)).

Let p_prime : prime p. Proof. by case/andP: params. Qed.
Let p_gt0 : 0 < p. Proof. exact: prime_gt0. Qed.
Let residue (a : nat) : 'F_p := a%:R%R.
Let residue_mod a : residue (a %% p) = residue a. Proof. exact: Fp_nat_mod. Qed.

Let residue_inj a b : a < p -> b < p -> residue a = residue b -> a = b.
Proof. by move=> ap bp /(residue_eq params); rewrite !modn_small. Qed.

Lemma prime_interprets : interprets K residue.
Proof.
split=> //= [a b|a b|a b|a|a]; rewrite ?residue_mod; [exact: natrD | | exact: natrM | |].
- rewrite /residue natrD natrB; last by rewrite ltnW ?ltn_mod.
  by rewrite -!/(residue _) -(residue_mod p) modnn residue_mod sub0r.
- by rewrite -(mod0n p); apply/eqP/eqP => /(residue_eq params a 0).
by rewrite -residue_mod map_f // mem_iota /= ltn_mod.
Qed.

Lemma has_syndromeP r syndrome x : size syndrome = r -> small syndrome -> size x = n ->
  has_syndrome K residue alpha omega syndrome n r x <-> grs_syndrome p alpha omega r x = syndrome.
Proof.
move=> length /(all_nthP 0) reduced xn.
have checks l : l < r ->
    check K residue alpha omega n x l = residue (nth 0 (grs_syndrome p alpha omega r x) l).
  move=> lr; rewrite nth_mkseq // /residue (residue_check params) //.
  by apply: eq_bigr => i _; rewrite mulrAC.
split=> [same|<- //]; apply: (@eq_from_nth _ 0) => [|l]; rewrite size_mkseq // => lr.
by apply: residue_inj; rewrite -?checks ?same ?reduced ?length // nth_mkseq // ltn_mod.
Qed.

Lemma grs_decodeP r syndrome x y : size syndrome = r -> size y = n -> small (pmap id y) ->
  grs_decode p alpha omega r syndrome y = Some x <->
  [/\ size x = n, small x, grs_syndrome p alpha omega r x = syndrome & received_cost x y <= r].
Proof.
move=> length yn /allP y_small.
case/and5P: (params) => _ /eqP an distinct /(all_nthP 0) ap /andP[/eqP wn /(all_nthP 0) wp].
have a_inj : {in gtn n &, injective (fun i => residue (nth 0 alpha i))}.
  by rewrite -an => i j ia ja /(residue_inj (ap i ia) (ap j ja)); apply: (uniqP 0 distinct).
have w_neq0 i : i < n -> residue (nth 0 omega i) != 0%R.
  by rewrite -wn => /wp/andP[w0 lt_w]; apply: contraTneq w0 => /(residue_inj lt_w p_gt0) ->.
have costs z : small z ->
    received_cost (map residue z) (map (omap residue) y) = received_cost z y.
  move=> /allP z_small; apply: received_cost_values => a b /z_small lt_a listed.
  by apply: residue_inj lt_a; apply: y_small; rewrite mem_pmap map_id.
have reduced I (f : I -> nat) s : small [seq f i %% p | i <- s].
  by elim: s => //= i s ->; rewrite ltn_mod p_gt0.
rewrite /grs_decode; split=> [|[xn x_small same near]].
  case: ifP => // s_small; case found: (euclid_decode _ _ _ _ _ _) => [z|] // [<-].
  have [zn /has_syndromeP same near] := euclid_sound prime_interprets an wn yn found.
  split; rewrite ?size_map ?(grs_syndrome_mod params) ?same ?reduced //.
  by rewrite -costs ?reduced // -map_comp (eq_map residue_mod).
have s_small : small syndrome by rewrite -same reduced.
move/(has_syndromeP length s_small xn): same => same; rewrite -costs // in near.
have [z -> values] := euclid_complete prime_interprets an wn a_inj w_neq0 yn xn same near.
rewrite s_small /=; congr Some; elim: z x values x_small {xn same near} => [|a z IH] [|b x] //=.
move=> values /andP[lt_b /(IH _ (congr1 behead values)) ->]; congr cons.
by apply: residue_inj; rewrite ?ltn_mod // residue_mod; apply: (congr1 (head 0%R) values).
Qed.

End PrimeField.

Theorem grs_decoder_holds : grs_decoder.
Proof. by move=> n p alpha omega r syndrome x y /grs_decodeP; apply. Qed.

Lemma grs_coset_decoder n p alpha omega r : grs_params n p alpha omega ->
  coset_decoder n p alpha omega r (grs_decode p alpha omega r).
Proof. by move=> params x y *; apply/(grs_decodeP params); rewrite ?size_mkseq. Qed.

Theorem grs_decoder_instance_holds : grs_decoder_instance.
Proof. by apply: (@grs_decoder_holds 7 7 _ _ 4 _ _ _ _ _ _ _).2; vm_compute. Qed.
