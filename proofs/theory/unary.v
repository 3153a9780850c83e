(** Theorem 6. Codewords are ordered only at the ends of blocks, so only those sizes are read. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div prime zify.
From Affixcodes Require Import spec.model spec.components spec.single.
From Affixcodes Require Import theory.sequences theory.model theory.prefix_sums.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma sumn_at_most p s : all (fun a => a < p) s -> sumn s <= size s * p.
Proof. by elim: s => //= a s IH /andP[ap /IH]; lia. Qed.

Lemma sumn_shifted p s : sumn [seq p + a | a <- s] = size s * p + sumn s.
Proof. by elim: s => //= a s ->; lia. Qed.

Lemma sumn_mod p s : sumn [seq a %% p | a <- s] = sumn s %[mod p].
Proof. by elim: s => //= a s IH; rewrite modnDml -modnDmr IH modnDmr. Qed.

Lemma all_take T (q : pred T) j s : all q s -> all q (take j s).
Proof. by rewrite -{1}(cat_take_drop j s) all_cat => /andP[]. Qed.

Section Blocks.
Variable p : nat.
Local Notation width := (2 * p - 1).

Lemma wt_block ones : wt (block p ones) = ones.
Proof. by rewrite wt_cat !wt_nseq; lia. Qed.

Lemma size_block ones : ones <= width -> size (block p ones) = width.
Proof. by rewrite size_cat !size_nseq; apply: subnKC. Qed.

Lemma shape_blocks ws : all (leq^~ width) ws -> shape (map (block p) ws) = nseq (size ws) width.
Proof. by elim: ws => //= a ws IH /andP[/size_block -> /IH ->]. Qed.

Lemma prefix_weight_blocks ws j : all (leq^~ width) ws ->
  prefix_weight (flatten (map (block p) ws)) (j * width) = sumn (take j ws).
Proof.
elim: ws j => [|a ws IH] [|j] //= => [_|/andP[/size_block a_size fit]]; first exact: prefix_weight0.
by rewrite mulSn -{1}a_size prefix_weight_catr wt_block IH.
Qed.

Variable c : seq nat.
Hypothesis small : all (fun a => a < p) c.
Local Notation n := (size c).
Local Notation ws := (block_weights p c).
Local Notation v := (unary_codeword p c).

Lemma size_block_weights : size ws = n.
Proof. by rewrite size_cat size_map -size_cat cat_take_drop. Qed.

Lemma block_weights_fit : all (leq^~ width) ws.
Proof.
rewrite all_cat all_map; apply/andP; split; apply/allP => a /=.
  by move/mem_take/(allP small); lia.
by move/mem_drop/(allP small); lia.
Qed.

Lemma block_weights_mod : [seq a %% p | a <- ws] = c.
Proof.
rewrite map_cat -map_comp (eq_map (fun a => modnDl a p)) -map_cat cat_take_drop.
by apply: map_id_in => a /(allP small)/modn_small.
Qed.

Lemma size_unary : size v = n * width.
Proof.
by rewrite size_flatten shape_blocks ?block_weights_fit // sumn_nseq size_block_weights mulnC.
Qed.

Lemma unary_origin : [seq wt b %% p | b <- reshape (nseq n width) v] = c.
Proof.
rewrite -size_block_weights -shape_blocks ?block_weights_fit // flattenK -map_comp.
by rewrite -[RHS]block_weights_mod; apply: eq_map => a /=; rewrite wt_block.
Qed.

(** The first j blocks are light and the last j are heavy. *)
Lemma light_ends j : j <= n -> sumn (take j ws) + sumn (take (n - j) ws) <= sumn ws.
Proof.
wlog half : j / j <= n./2 => [sym jn|_].
  have [/sym|?] := leqP j n./2; first exact.
  by have := sym (n - j); rewrite subKn // addnC; apply; lia.
have light : size (take (uphalf n) c) = uphalf n by rewrite size_takel //; lia.
rewrite -{3}(cat_take_drop (n - j) ws) sumn_cat addnC leq_add2l.
rewrite takel_cat ?drop_cat light ?ifF -?map_drop ?sumn_shifted; try lia.
apply: leq_trans (sumn_at_most (all_take _ (all_take _ small))) (leq_trans _ (leq_addr _ _)).
by rewrite leq_mul2r size_takel ?light ?size_drop; lia.
Qed.

Lemma lesser_mass j : j <= n -> head 0 (masses [:: v] (j * width)) = sumn (take j c) %[mod p].
Proof.
move=> jn; have P i := prefix_weight_blocks i block_weights_fit.
have total : wt v = sumn ws.
  by rewrite -(prefix_weight_all (eq_leq size_unary)) P -size_block_weights take_size.
have := suffix_prefix v (j * width); rewrite masses1 size_unary -mulnBl !P total => split_v.
rewrite /= (minn_idPl _); last by have := light_ends jn; lia.
by rewrite -sumn_mod map_take block_weights_mod.
Qed.

End Blocks.

Theorem theorem_6_holds : theorem_6.
Proof.
move=> n t p alpha omega params; apply: (@built_corrects _ _ _ _ (n * (2 * p - 1))).
- by apply: built_from_origin => c /and3P[/eqP <- small _]; apply: unary_origin.
- by move=> c /and3P[/eqP <- small _]; apply: size_unary.
move=> c c' /and3P[/eqP cn cp +] /and3P[/eqP c'n c'p +] distinct.
rewrite !(lemma_5_key_step_holds _ params) // => /eqP Dc /eqP Dc'.
have width : 0 < 2 * p - 1 by case/andP: params => /prime_gt1; lia.
apply: (@prefix_sums_far _ _ _ _ params (fun i => i.+1 * (2 * p - 1)) _ c c');
  rewrite ?Dc ?size_unary ?cn ?c'n //.
- by move=> i j /eqP; rewrite eqn_pmul2r // => /eqP[].
- by move=> i lt_in; rewrite muln_gt0 width leq_pmul2r.
by move=> i lt_in /negPn/eqP same; rewrite -!lesser_mass ?cn ?c'n // same.
Qed.

Theorem theorem_6_instance_holds : theorem_6_instance.
Proof.
split; first exact: (@theorem_6_holds 5 2 7 (iota 1 5) (nseq 5 1) isT).2.
by apply: (@two_strings _ (unary_codeword 7 (nseq 5 0)) (unary_codeword 7 (iota 1 5))); vm_compute.
Qed.
