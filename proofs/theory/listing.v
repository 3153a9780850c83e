(** A user's short code: Coq lists its words itself, and checks them as it checks a codebook. *)

Require Import ZArith.
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq.
From Affixcodes Require Import spec.model spec.verdicts spec.conditions.
From Affixcodes Require Import theory.sequences theory.verdicts.

Set Implicit Arguments.
Unset Strict Implicit.

Definition list_satisfying h n steps conditions :=
  filter (meets_all h n steps conditions) (strings_over (all_strings n) h).

Theorem satisfying_listed h n t steps conditions :
  check_words h n t (list_satisfying h n steps conditions) ->
  corrects (satisfying h n steps conditions) t.
Proof.
move/words_correct; apply: corrects_subcode => w member.
rewrite /listed mem_filter (member : meets_all _ _ _ _ _) /=.
case/andP: member => /andP[/eqP <- + _]; elim: w => //= c w IH /andP[cn /IH rest].
by apply: allpairs_f; rewrite ?mem_all_strings.
Qed.

Definition list_encoded h n k steps outputs := map (encoding h n steps outputs) (all_strings k).

Theorem encoded_listed h n k t steps outputs :
  check_words h n t (list_encoded h n k steps outputs) -> corrects (encoded h n k steps outputs) t.
Proof.
move/words_correct; apply: corrects_subcode => _ [message /eqP length ->].
by apply: map_f; rewrite mem_all_strings.
Qed.

Definition encodes h n k steps outputs message w :=
  (size message == k) && (w == encoding h n steps outputs message).

Lemma encodesP h n k steps outputs message w :
  encodes h n k steps outputs message w -> encoded h n k steps outputs w.
Proof. by case/andP=> /eqP length /eqP ->; exists message. Qed.

(** ** Comparing the stated terms with the traced form, on a sample string x *)

Definition outputs_agree steps outputs x expected := truths steps outputs x == expected.

(** A check modulo a large number fails on nearly every sample, however it is misprinted. So the
    difference of each condition's two sides is compared too. *)
Definition sides_agree steps conditions x (expected : seq Z) :=
  let earlier := step_values x steps in
  let gap e := if e is Apply _ a b then value x earlier (Apply Minus a b) else Z0 in
  all2 Z.eqb (map gap conditions) expected.
