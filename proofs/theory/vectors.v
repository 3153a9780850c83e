(** Vectors of integers, as lists that are continued by zeros. *)

Require Import ZArith.
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq zify.

Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

Definition vector := seq Z.
Definition entry (u : vector) i := nth 0 u i.

Definition scale k (u : vector) : vector := map (Z.mul k) u.

Fixpoint add_scaled k (u v : vector) : vector :=
  match u, v with
  | a :: u', b :: v' => k * a + b :: add_scaled k u' v'
  | [::], _ => v
  | _, [::] => scale k u
  end.

(** k u + v. *)
Definition add_multiple k u v := if k is 0 then v else add_scaled k u v.

Lemma entry_nil i : entry [::] i = 0.
Proof. by case: i. Qed.

Lemma entry_scale k u i : entry (scale k u) i = k * entry u i.
Proof. by elim: u i => [|a u IH] [|i] //=; lia. Qed.

Lemma entry_add_multiple k u v i : entry (add_multiple k u v) i = k * entry u i + entry v i.
Proof.
suff : entry (add_scaled k u v) i = k * entry u i + entry v i by case: k.
elim: u v i => [|a u IH] [|b v] [|i] //=; rewrite ?entry_scale; lia.
Qed.

(** The sum of u_i g(start + i). *)
Fixpoint inner (u : vector) (g : nat -> Z) start :=
  if u is a :: rest then a * g start + inner rest g start.+1 else 0.

Lemma inner_scale k u g start : inner (scale k u) g start = k * inner u g start.
Proof. by elim: u start => [|a u IH] start /=; rewrite ?IH; lia. Qed.

Lemma inner_add_multiple k u v g start :
  inner (add_multiple k u v) g start = k * inner u g start + inner v g start.
Proof.
suff : inner (add_scaled k u v) g start = k * inner u g start + inner v g start by case: k.
by elim: u v start => [|a u IH] [|b v] start /=; rewrite ?IH ?inner_scale; lia.
Qed.

Definition unit_vector i : vector := ncons i 0 [:: 1].

Lemma inner_unit i g : inner (unit_vector i) g 0 = g i.
Proof.
rewrite -[in RHS](addn0 i); elim: i 0%nat => [|i IH] start; last by rewrite addSnnS -IH.
by rewrite add0n; cbn [unit_vector ncons iter inner]; lia.
Qed.

Lemma inner_difference u f g start :
  inner u (fun j => f j - g j) start = inner u f start - inner u g start.
Proof. by elim: u start => //= a u IH start; rewrite IH; lia. Qed.

(** Modulo m, neither reducing the vector nor replacing g by congruent values changes the sum. *)
Lemma inner_congruent m u f g start : m <> 0 -> (forall j, (m | f j - g j)) ->
  (m | inner [seq a mod m | a <- u] f start - inner u g start).
Proof.
move=> m0 same; elim: u start => [|a u IH] start /=; first exact: Z.divide_0_r.
have [[p Ep] [q Eq]] := (same start, IH start.+1); rewrite Z.mod_eq //.
by exists (a * p - a / m * f start + q); move: (a / m) => d; nia.
Qed.

(** g start + ... + g (start + length - 1). *)
Fixpoint span (g : nat -> Z) start length :=
  if length is k.+1 then g start + span g start.+1 k else 0.

Lemma span_last g start k : span g start k.+1 = span g start k + g (start + k)%nat.
Proof.
elim: k start => [|k IH] start; first by rewrite addn0 /=; lia.
by rewrite -[LHS]/(g start + span g start.+1 k.+1) IH addSnnS /=; lia.
Qed.

Lemma inner_span u g h start k : (forall j, (start + k <= j)%nat -> g j = 0) ->
  (forall i, h (start + i)%nat = entry u i * g (start + i)%nat) -> inner u g start = span h start k.
Proof.
elim: k u start => [|k IH] u start zero terms /=.
  elim: u start zero {terms} => //= a u IH start zero.
  by rewrite zero ?IH => [|j later|]; rewrite ?zero; lia.
rewrite -(IH (behead u)) => [|j|i]; rewrite ?addSnnS; last 2 first.
- exact: zero.
- by rewrite terms /entry nth_behead.
by have := terms 0%nat; rewrite addn0 => ->; case: (u).
Qed.
