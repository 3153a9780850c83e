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

(** a and b are different codewords, and some readout is within t errors of both. *)
Definition confusable (C : code) t (a b : word) :=
  [/\ C a, C b, a <> b & exists Y,
    [/\ size Y = length_of a, distance (compose a) Y <= t & distance (compose b) Y <= t]].
