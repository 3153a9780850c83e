(** Whether a user's inequalities make every codeword ordered, or every reversed codeword.

    The order at size j compares P_j with S_j = P_n - P_(n-j). Its negation is added to the
    inequalities that mention only those three variables, and Fourier-Motzkin elimination then
    looks for a contradiction. That covers `ordered(c)`, stricter margins and Dyck strings. Failing
    that, it is added to each inequality alone, since a margin at one size also orders the sizes
    near it. *)

Require Import ZArith.
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq zify.
From Affixcodes Require Import spec.model spec.conditions.
From Affixcodes Require Import theory.sequences theory.model theory.vectors theory.linear_forms.

Set Implicit Arguments.
Unset Strict Implicit.

Definition all_hold x facts := forall f, List.In f facts -> (0 <= form_value x f)%Z.

(** The facts without the variable j, and each sum of two facts in which it cancels. *)
Definition eliminate j facts :=
  let slope f := entry (slopes f) j in
  let having sign := List.filter (fun f => Z.eqb (Z.sgn (slope f)) sign) facts in
  let cancel '(f, g) :=
    combination (Z.abs (slope g)) f (combination (Z.abs (slope f)) g (exactly 0)) in
  List.app (having Z0) (List.map cancel (List.list_prod (having 1%Z) (having (-1)%Z))).

Lemma eliminateP x j facts : all_hold x facts -> all_hold x (eliminate j facts).
Proof.
move=> hold h /List.in_app_iff[/List.filter_In[/hold //]|].
case/List.in_map_iff => -[f g] [<- /List.in_prod_iff[]].
move=> /List.filter_In[/hold f_holds _] /List.filter_In[/hold g_holds _].
by rewrite !form_value_combination [form_value x (exactly 0)]/form_value /=; nia.
Qed.

(** The sum of the slopes, and the most that the bits can add, each being 0 or 1. *)
Fixpoint reach (u : vector) : Z * Z :=
  if u is a :: rest then let: (sum, most) := reach rest in (a + sum, most + Z.max 0 sum)%Z
  else (Z0, Z0).

Lemma reachP x u start :
  (inner u (ones_before x) start <= (reach u).1 * ones_before x start + (reach u).2)%Z.
Proof.
elim: u start => // a u IH start; have := IH start.+1; cbn [inner reach].
case: (reach u) => sum most; rewrite [ones_before x start.+1]/ones_before prefix_weightS.
rewrite Nat2Z.inj_add -/(ones_before _ _).
by case: (nth false x start); cbn [fst snd nat_of_bool]; lia.
Qed.

Definition always_negative f := Z.ltb (offset f + (reach (slopes f)).2) 0.

Lemma always_negativeP x f : always_negative f -> (form_value x f < 0)%Z.
Proof.
have := @reachP x (slopes f) 0; rewrite [ones_before x 0]/ones_before prefix_weight0.
by rewrite /always_negative /form_value; lia.
Qed.

Fixpoint contradictory variables facts :=
  if List.existsb always_negative facts then true
  else if variables is j :: rest then contradictory rest (eliminate j facts) else false.

Lemma contradictoryP x variables facts : contradictory variables facts -> ~ all_hold x facts.
Proof.
have absurd known : List.existsb always_negative known -> ~ all_hold x known.
  by case/List.existsb_exists => f [there /(always_negativeP x) negative] /(_ f there); lia.
elim: variables facts => [|j rest IH] facts /=; case: ifP => [/absurd|_] //.
by move=> /IH none /(@eliminateP x j).
Qed.

(** sign * (P_j - S_j) - 1, which is not negative where the order fails. *)
Definition disorder sign n j :=
  let plus k i := add_multiple k (unit_vector i) in
  Form (-1) (plus sign j (plus sign (n - j) (plus (Z.opp sign) n [::]))) 0.

Lemma disorderE sign x j : form_value x (disorder sign (size x) j) =
  (sign * (Z.of_nat (prefix_weight x j) - Z.of_nat (suffix_weight x j)) - 1)%Z.
Proof.
rewrite /form_value /disorder; cbn [offset slopes]; rewrite !inner_add_multiple !inner_unit.
rewrite /ones_before (prefix_weight_all (leqnn _)) -(suffix_prefix x j).
by cbn [inner]; lia.
Qed.

Definition variables_of f :=
  [seq p.1 | p <- zip (iota 0 (size (slopes f))) (slopes f) & (0 < p.1) && ~~ Z.eqb p.2 0].

Definition only_about (variables : seq nat) (known : seq (seq nat * form)) :=
  List.map snd (List.filter (fun p => all (fun i => i \in variables) p.1) known).

Lemma in_only_about variables facts f :
  List.In f (only_about variables (List.map (fun f => (variables_of f, f)) facts)) ->
  List.In f facts.
Proof.
rewrite /only_about; elim: facts => //= g facts IH.
by case: ifP => _ /=; [case|]; auto.
Qed.

(** The sign is 1 for the order, and -1 for its reverse. *)
Definition implies_order sign n facts :=
  let known := List.map (fun f => (variables_of f, f)) facts in
  let ordered_at j :=
    let variables := [:: j; n - j; n] in let wrong := disorder sign n j in
    if contradictory variables (wrong :: only_about variables known) then true
    else List.existsb (fun f => always_negative (combination 1 f wrong)) facts in
  all ordered_at (iota 1 n./2).

Lemma implies_orderP sign x facts j : implies_order sign (size x) facts -> all_hold x facts ->
  j \in iota 1 (size x)./2 ->
  (sign * (Z.of_nat (prefix_weight x j) - Z.of_nat (suffix_weight x j)) <= 0)%Z.
Proof.
move=> /allP implied hold /implied; cbv zeta; case: ifP => [/(@contradictoryP x) absurd _|_].
  apply/Z.nlt_ge => fails; apply: absurd => f [<-|]; first by rewrite disorderE; lia.
  by move/(@in_only_about _ facts)/hold.
case/List.existsb_exists => f [/hold holds /(always_negativeP x)].
by rewrite form_value_combination disorderE; lia.
Qed.

Definition check_order n steps conditions :=
  let facts := inequalities steps conditions in
  if implies_order 1 n facts then true else implies_order (-1) n facts.

Theorem check_orderP n steps conditions a b : check_order n steps conditions ->
  size a = n -> all id (truths steps conditions a) ->
  size b = n -> all id (truths steps conditions b) ->
  is_ordered a && is_ordered b || is_ordered (rev a) && is_ordered (rev b).
Proof.
rewrite /check_order => + an /inequalitiesP a_holds bn /inequalitiesP b_holds.
have forward x : size x = n -> all_hold x (inequalities steps conditions) ->
    implies_order 1 n (inequalities steps conditions) -> is_ordered x.
  by move=> <- hold implied; apply/allP => j /(implies_orderP implied hold); lia.
have backward x : size x = n -> all_hold x (inequalities steps conditions) ->
    implies_order (-1) n (inequalities steps conditions) -> is_ordered (rev x).
  move=> <- hold implied; apply/allP => j; rewrite size_rev !suffix_weightE revK -suffix_weightE.
  by move/(implies_orderP implied hold); lia.
by case: ifP => [implied _|_ implied]; apply/orP;
  [left; rewrite !forward | right; rewrite !backward].
Qed.
