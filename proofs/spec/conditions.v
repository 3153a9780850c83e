(** * A user's code, given by conditions or by an encoder (definitions/graph.py)

    A term is an integer that depends on a string x. For conditions, x is the word, with its h
    strings joined. For an encoder, x is the message. The operations are Python's: division rounds
    down, negative numbers are in two's complement, and a comparison is 1 or 0. *)

Require Import ZArith.
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq.
From Affixcodes Require Import spec.model.

Inductive operation :=
  Plus | Minus | Times | Modulo | Quotient | BitAnd | BitOr | BitXor | AtMost | Equal.

Inductive term :=
  | Number (z : Z)
  | Ones (start stop : Z)  (* the number of ones in Python's x[start:stop] *)
  | Step (i : Z)           (* the value of an earlier step, counted from 0 *)
  | Apply (op : operation) (a b : term).
Coercion Number : Z >-> term.

Definition operate op : Z -> Z -> Z :=
  match op with
  | Plus => Z.add | Minus => Z.sub | Times => Z.mul | Modulo => Z.modulo | Quotient => Z.div
  | BitAnd => Z.land | BitOr => Z.lor | BitXor => Z.lxor
  | AtMost => fun a b => Z.b2z (Z.leb a b)
  | Equal => fun a b => Z.b2z (Z.eqb a b)
  end.

Definition ones_before (x : bits) j := Z.of_nat (prefix_weight x j).

Fixpoint value (x : bits) (earlier : seq Z) e : Z :=
  match e with
  | Number z => z
  | Ones start stop => Z.sub (ones_before x (Z.to_nat stop)) (ones_before x (Z.to_nat start))
  | Step i => nth Z0 earlier (Z.to_nat i)
  | Apply op a b => operate op (value x earlier a) (value x earlier b)
  end.

(** Steps name the values that several terms share. Most codes have none. *)
Definition step_values x (steps : seq term) :=
  foldl (fun earlier e => rcons earlier (value x earlier e)) [::] steps.

(** For each output, whether it is 1. *)
Definition truths (steps outputs : seq term) (x : bits) : bits :=
  let earlier := step_values x steps in [seq Z.eqb (value x earlier e) 1 | e <- outputs].

(** ** Codes *)

(** The words of h strings of length n that meet every condition. *)
Definition meets_all h n steps conditions (w : word) :=
  has_shape h n w && all id (truths steps conditions (flatten w)).
Definition satisfying h n steps conditions : code := meets_all h n steps conditions.

(** The codewords of all messages of k bits. The outputs are its bits, string after string. *)
Definition encoding h n steps outputs (message : bits) : word :=
  reshape (nseq h n) (truths steps outputs message).
Definition encoded h n k steps outputs : code :=
  fun w => exists2 message, size message = k & w = encoding h n steps outputs message.

(** ** Shorthand *)

(** [f first; ...; f last]. *)
Definition each (first last : Z) (f : Z -> term) : seq term :=
  [seq f (Z.add first (Z.of_nat i)) | i <- iota 0 (Z.to_nat (Z.sub (Z.succ last) first))].

Definition total (terms : seq term) : term := foldr (Apply Plus) (Number 0) terms.

(** f first + ... + f last. *)
Definition sum first last f := total (each first last f).

(** [a_0 * f first; a_1 * f (first + 1); ...], for the given coefficients a. *)
Fixpoint multiples (f : Z -> term) (first : Z) (coefficients : seq Z) : seq term :=
  if coefficients is a :: rest then Apply Times a (f first) :: multiples f (Z.succ first) rest
  else [::].

(** Their sum, and their bitwise exclusive or. *)
Definition weighted f first coefficients := total (multiples f first coefficients).
Definition xor_weighted f first coefficients :=
  foldr (Apply BitXor) (Number 0) (multiples f first coefficients).

(** The sum, for coefficients that are 0 or 1. *)
Definition selected f first (row : bits) := weighted f first (map Z.b2z row).

Declare Scope term_scope.
Infix "+" := (Apply Plus) : term_scope.
Infix "-" := (Apply Minus) : term_scope.
Infix "*" := (Apply Times) : term_scope.
Infix "mod" := (Apply Modulo) (at level 40, no associativity) : term_scope.
Infix "/" := (Apply Quotient) : term_scope.
Infix "&&" := (Apply BitAnd) : term_scope.
Infix "||" := (Apply BitOr) : term_scope.
Infix "(+)" := (Apply BitXor) : term_scope.
Infix "<=" := (Apply AtMost) : term_scope.
Infix "==" := (Apply Equal) : term_scope.
Notation "a < b" := (Apply AtMost (Apply Plus a (Number 1)) b) : term_scope.
