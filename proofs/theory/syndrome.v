(** Theorem 7. Different syndromes show in the first n2 sizes; equal ones leave a GRS coset. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div prime zify.
From Affixcodes Require Import spec.model spec.components spec.single.
From Affixcodes Require Import theory.sequences theory.model theory.prefix_sums theory.components.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma size_to_bits a k : size (to_bits a k) = k.
Proof. by elim: k a => //= k IH a; rewrite size_rcons IH. Qed.

Lemma to_bits_inj k a b : a < 2 ^ k -> b < 2 ^ k -> to_bits a k = to_bits b k -> a = b.
Proof.
elim: k a b => [[|//] [|//] //|k IH] a b /=; rewrite expnS; move: (2 ^ k) IH => e IH ak bk.
by case/rcons_inj=> /IH; lia.
Qed.

Definition packed k (s : seq nat) := flatten [seq to_bits a k | a <- s].

Lemma size_packed k s : size (packed k s) = size s * k.
Proof. by elim: s => //= a s IH; rewrite size_cat size_to_bits IH. Qed.

Lemma packed_inj k s s' z z' :
  size s = size s' -> all (fun a => a < 2 ^ k) s -> all (fun a => a < 2 ^ k) s' ->
  packed k s ++ z = packed k s' ++ z' -> s = s'.
Proof.
elim: s s' => [|a s IH] [|b s'] //= [sizes] /andP[ak sk] /andP[bk s'k] /eqP.
rewrite -!catA eqseq_cat ?size_to_bits // => /andP[/eqP/(to_bits_inj ak bk) -> /eqP].
by move/IH ->.
Qed.

(** (0, w, reversed p), where the prefix parities of p are v. *)
Section Frame.
Variables (n2 : nat) (v : bits).
Hypothesis vn : size v = n2.

Definition frame w := nseq n2 false ++ w ++ rev (differences v).

Lemma size_frame w : size (frame w) = n2 + size w + n2.
Proof. by rewrite !size_cat size_nseq size_rev size_differences vn addnA. Qed.

Lemma frame_outer w i : i < n2 -> odd (sumn (masses [:: frame w] i.+1)) = nth false v i.
Proof.
move=> lt_i; rewrite masses1 suffix_weightE !rev_cat revK -catA.
rewrite !prefix_weight_catl ?size_nseq ?size_differences ?vn // prefix_weight_zeros.
by rewrite min0n max0n /= addn0 -nth_parities ?size_differences ?vn // differencesK.
Qed.

Lemma frame_inner w j : is_ordered w -> j <= size w ->
  head 0 (masses [:: frame w] (n2 + j)) = prefix_weight w j.
Proof.
move=> ord jn; rewrite masses1 suffix_weightE !rev_cat revK -catA /=.
rewrite !(prefix_weight_cat (nseq _ _)) (prefix_weight_cat (differences v)).
rewrite size_nseq size_differences vn addKn prefix_weight_zeros !prefix_weight_catl ?size_rev //.
by have := proposition_2_holds ord jn; rewrite suffix_weightE; lia.
Qed.

End Frame.

Section Construction.
Variables (n1 t p : nat) (alpha : seq nat) (B : component bool).
Hypotheses (params : syndrome_params n1 t p alpha B) (far : has_distance B (2 * t + 1)).

Let syndrome w := grs_syndrome p alpha (nseq n1 1) (2 * t) (prefix_weights w).
Let message w := let u := packed (symbol_bits p) (syndrome w) in
                 u ++ nseq (dimension B - size u) false.

Let size_syndrome w : size (syndrome w) = 2 * t.
Proof. by rewrite size_map size_iota. Qed.

Lemma size_message w : size (message w) = dimension B.
Proof.
by case/andP: params => _ room; rewrite size_cat size_nseq size_packed size_syndrome subnKC.
Qed.

Lemma message_inj w w' : message w = message w' -> syndrome w = syndrome w'.
Proof.
have p0 : 0 < p by case/andP: params => /andP[/prime_gt0].
have small x : all (fun a => a < 2 ^ symbol_bits p) (syndrome x).
  apply/allP => _ /mapP[l _ ->]; apply: leq_ltn_trans (bit_lengthP (leqnn _)).
  by rewrite leq_subRL // ltn_mod.
by apply: packed_inj; rewrite ?size_syndrome.
Qed.

Lemma syndrome_codewordE w : size w = n1 ->
  syndrome_codeword t p alpha B w = frame (block_length B) (encode B (message w)) w.
Proof. by rewrite /syndrome_codeword => ->. Qed.

Lemma syndrome_construction : syndrome_corrects n1 t p alpha B.
Proof.
have length w := far.1 _ (size_message w); have /andP[points _] := params.
apply: (@built_corrects _ _ _ _ (block_length B + n1 + block_length B)).
- apply: built_from_origin => w /andP[/eqP wn _].
  by rewrite drop_size_cat ?size_nseq // take_size_cat.
- by move=> w /andP[/eqP wn _]; rewrite syndrome_codewordE // size_frame ?wn.
move=> w w' /andP[/eqP wn ord] /andP[/eqP w'n ord'] distinct; rewrite !syndrome_codewordE //.
have [/message_inj same|/(far.2 _ _ (size_message w) (size_message w'))] := message w =P message w'.
  apply: (@prefix_weights_far _ _ _ _ points (block_length B) _ w w');
    rewrite ?size_frame ?wn ?w'n ?leq_addr //.
  by move=> j jn /negPn/eqP/(congr1 (head 0)); rewrite !frame_inner ?wn ?w'n.
rewrite addn1 => /leq_trans; apply.
apply: (@hamming_le_distance _ false succn (block_length B)); rewrite ?size_frame ?wn ?w'n //.
- exact: succn_inj.
- by move=> i; lia.
by move=> i lt_i /negPn/eqP/(congr1 (fun s => odd (sumn s))); rewrite !frame_outer.
Qed.

End Construction.

Theorem theorem_7_holds : theorem_7.
Proof.
move=> n1 t p alpha; split=> [B|n2 B params]; first exact: syndrome_construction.
exact: syndrome_construction params (bch_for_length_distance _ _).
Qed.

Theorem theorem_7_instance_holds : theorem_7_instance.
Proof.
have [any on_bch] := theorem_7_holds 5 2 7 (iota 1 5); split.
- by apply: (any _ _ (bch_for_length_distance 22 5)).2; vm_compute.
- by apply: (on_bch 31 _).2; vm_compute.
pose codeword bit := syndrome_codeword 2 7 (iota 1 5) (bch_for_length 22 5) (nseq 5 bit).
by apply: (@two_strings _ (codeword false) (codeword true)); vm_compute.
Qed.
