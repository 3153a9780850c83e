(** * The words in which a verdict on one code is stated

    `affixcodes recheck --coq` writes a short statement about one code. Beside [corrects] of
    model.v, it uses the definitions of this file. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq.
From Affixcodes Require Import spec.model.

(** The text "011" stands for the string [:: false; true; true]. *)
Fixpoint read_digits (text : list Byte.byte) : option (list bool) :=
  match text with
  | [::] => Some [::]
  | Byte.x30 :: rest => omap (cons false) (read_digits rest)
  | Byte.x31 :: rest => omap (cons true) (read_digits rest)
  | _ => None
  end.
Definition write_digits (c : list bool) : list Byte.byte :=
  [seq if bit then Byte.x31 else Byte.x30 | bit : bool <- c].

Declare Scope bits_scope.
Notation bit_string := (list bool) (only parsing).
String Notation bit_string read_digits write_digits : bits_scope.

(** The code whose codewords are these words. *)
Definition listed (words : seq word) : code := fun w => w \in words.

(** Some readout is within t errors of both words. *)
Definition share_readout t (a b : word) := exists Y,
  [/\ size Y = length_of a, distance (compose a) Y <= t & distance (compose b) Y <= t].

Definition confusable (C : code) t (a b : word) := [/\ C a, C b, a <> b & share_readout t a b].

(** A mixture is a set of 1 to H codewords. Its readout pools those of all their strings. *)
Definition mixture (C : code) H (A : seq word) :=
  [/\ uniq A, 0 < size A <= H & forall w, w \in A -> C w].

Definition confusable_mixtures (C : code) H t (A B : seq word) :=
  [/\ mixture C H A, mixture C H B, ~~ perm_eq A B & share_readout t (flatten A) (flatten B)].
