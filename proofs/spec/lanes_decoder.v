(** * The decoder of our code [lanes] (docs/lanes.md; spec/constructions/lanes.py) *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq.
From Affixcodes Require Import spec.model spec.components spec.interleaved spec.lanes.
From Affixcodes Require Import spec.euclid spec.decoders.

(** The prefix parities of half-string s without its header, read from the masses of rank s: at
    each size of the data, and then at every second size, where the checks are. *)
Definition lane_read h t g (A : component bool) Y s :=
  [seq omap (fun masses => odd (nth 0 masses s + s * gap t g))
            (masses_read h Y (header h t g + j + (j - (dimension A + 1))))
  | j <- iota 1 (block_length A)].

Definition lanes_codec h n t g A (decode : component_decoder bool) :=
  Codec h t (lanes_source h g A) (lanes_codeword h n t g A) (fun Y =>
    omap (map (fun found => differences (take (dimension A) found)))
         (decode_each decode [seq lane_read h t g A Y s | s <- iota 0 (2 * h)])).

(** On any decoder of any systematic component, and on Euclid's decoder of the BCH code. *)
Definition lanes_decoder := forall h n t g, let d := 2 * t + 1 in
  (forall A decode, lanes_component h n t g A -> bounded_decoder A d decode ->
     decodes (lanes_codec h n t g A decode)) /\
  (forall m k, let A := bch m k d in
     0 < m -> block_length A < 2 ^ m -> lanes_params h n t g A ->
     decodes (lanes_codec h n t g A (bch_decode m d))).

Definition lanes_decoder_instance :=
  decodes_for_example (lanes_codec 2 53 2 1 (bch 4 4 5) (bch_decode 4 5))
    (nseq 4 [:: true; false; false; true]) 6.
