(** The decoder of [lanes]: each size is read for one symbol of each half-string. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div zify.
From Affixcodes Require Import spec.model spec.components spec.interleaved spec.lanes.
From Affixcodes Require Import spec.euclid spec.decoders spec.lanes_decoder.
From Affixcodes Require Import theory.sequences theory.chains theory.components theory.lanes.
From Affixcodes Require Import theory.reading theory.bch_decoder.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma lane_cost h n t g A x Y s : let c := lanes_codeword h n t g A x in
  lanes_component h n t g A -> lanes_source h g A x -> size Y = length_of c -> s < 2 * h ->
  received_cost (component_word A (nth [::] x s)) (lane_read h t g A Y s) <= cost c Y.
Proof.
move=> c good input Yn lt_s; have xk := size_data input lt_s.
pose size_of j := header h t g + j + (j - (dimension A + 1)).
pose symbol masses := odd (nth 0 masses s + s * gap t g).
have placeE i : size_of i.+1 = place h t g A i.
  by rewrite /size_of /place; move: (header _ _ _) (dimension A); clear; lia.
have -> : component_word A (nth [::] x s) =
          [seq symbol (masses c (size_of j)) | j <- iota 1 (block_length A)].
  rewrite -[LHS](mkseq_nth false) (size_component_word good) // iota1 -map_comp.
  apply/eq_in_map => i; rewrite mem_iota add0n => /andP[_ lt_i].
  have range := place_in_range good lt_i.
  rewrite /= placeE masses_chain (sorted_sort leq_trans) ?lanes_chain // chainE size_codeword.
  by rewrite /symbol nth_mkseq // lane_weight // oddD (half_parity good) // addbC addKb.
have := @symbols_read c Y Yn _ symbol size_of (block_length A); rewrite size_codeword; apply.
  by move=> i j; rewrite /size_of; move: (header _ _ _) (dimension A); clear; lia.
have h_gt0 : 0 < h by case: (h) lt_s.
move=> j; have := room good; rewrite (shape_length (shape_codeword good input)) // /size_of /checks.
by move: (header _ _ _) (dimension A) (block_length A); clear; lia.
Qed.

Lemma lanes_decodes h n t g A decode :
  lanes_component h n t g A -> bounded_decoder A (2 * t + 1) decode ->
  decodes (lanes_codec h n t g A decode).
Proof.
move=> good finds; apply: decodesI => [x _|x Y input Yn near]; first exact: size_codeword.
have /andP[/andP[/eqP strings /allP sizes] _] := input; have [_ _ systematic] := good.
rewrite [reconstruct _ _]/= (@decode_each_found _ _ (component_word A) x) //.
  rewrite /= -map_comp map_id_in // => data /sizes/eqP dk.
  by rewrite /= systematic ?size_parities // paritiesK.
move=> s lt_s; apply: finds; rewrite ?size_parities ?(size_data input) ?size_map ?size_iota //.
by rewrite addn1 ltnS (leq_trans (lane_cost good input Yn lt_s)).
Qed.

Theorem lanes_decoder_holds : lanes_decoder.
Proof.
move=> h n t g d; split=> [|m k A m0 fits params]; first exact: lanes_decodes.
have [far systematic] := bch_good m0 fits; apply: lanes_decodes => //.
by apply: (bch_decoder_holds.1 _ _ _ m0 _ fits).1; rewrite /d addn1.
Qed.

Theorem lanes_decoder_instance_holds : lanes_decoder_instance.
Proof. by split; [apply: (lanes_decoder_holds 2 53 2 1).2 | ..]; vm_compute. Qed.
