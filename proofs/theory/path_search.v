(** A search for light differences, which meets in the middle.

    The difference of two strings' prefix weights is followed from both ends at once. A cell is a
    pair of positions j and n - j, and has a column of the checks for each. A state holds the two
    differences there. A path gives each cell a state, and its syndrome is the sum of the columns
    times those differences. The search shows that no path that leaves the state (0, 0) in 1 to t
    cells has the syndrome 0. It goes through the paths' beginnings, and looks up their ends. *)

Require Import ZArith MSetPositive.
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq zify.
From Affixcodes Require Import theory.vectors.

Set Implicit Arguments.
Unset Strict Implicit.

Definition state := (Z * Z)%type.
Definition cell := (vector * vector)%type.
Definition origin : state := (Z0, Z0).

Definition same_state (x y : state) := Z.eqb x.1 y.1 && Z.eqb x.2 y.2.
Definition at_origin (x : state) := if x is (Z0, Z0) then true else false.

Lemma same_stateP x y : same_state x y -> x = y.
Proof. by case: x y => [a b] [c d] /andP[/= /Z.eqb_eq -> /Z.eqb_eq ->]. Qed.

Lemma at_originP x : at_origin x -> x = origin.
Proof. by case: x => [[] []]. Qed.

Definition add_cell (c : cell) (y : state) s := add_multiple y.2 c.2 (add_multiple y.1 c.1 s).

Lemma entry_add_cell c y s i :
  entry (add_cell c y s) i = (y.1 * entry c.1 i + y.2 * entry c.2 i + entry s i)%Z.
Proof. by rewrite !entry_add_multiple; lia. Qed.

(** Congruent syndromes get the same number. Soundness needs no more than that. *)
Fixpoint numbered (moduli : seq Z) (s : vector) : Z :=
  if moduli is m :: rest then (m * numbered rest (behead s) + head 0 s mod m)%Z else Z0.

Lemma numbered_congruent moduli u v :
  (forall i, (nth 1 moduli i | entry u i - entry v i)%Z) -> numbered moduli u = numbered moduli v.
Proof.
elim: moduli u v => //= m moduli IH u v same; congr (m * _ + _)%Z.
  by apply: IH => i; rewrite /entry !nth_behead; apply: (same i.+1).
have [q] := same 0; rewrite /entry !nth0 /= => E.
by rewrite -(Z_mod_plus_full (head 0%Z v) q); congr Z.modulo; lia.
Qed.

Section Search.
Variable moduli : seq Z.
Variable moves : Z -> seq Z.     (* the differences that may follow this one *)
Variable joins : state -> bool.  (* whether the two ends may meet in this state *)
Variable stored : nat.           (* the tables hold the ends that have up to so many cells *)

Definition next (x : state) : seq state := List.list_prod (moves x.1) (moves x.2).
Definition key s := Z.to_pos (Z.succ (numbered moduli s)).

(** [tail cells k x moved s]: after the state x, a path through these cells is away from the origin
    in at most k of them, and has the syndrome s. [moved] says whether it is away in any. *)
Inductive tail : seq cell -> nat -> state -> bool -> vector -> Prop :=
  | Join k x : joins x -> tail [::] k x false [::]
  | Stay c cells k x moved s : List.In origin (next x) ->
      tail cells k origin moved s -> tail (c :: cells) k x moved s
  | Move c cells k x y moved s : List.In y (next x) -> at_origin y = false ->
      tail cells k y moved s -> tail (c :: cells) k.+1 x true (add_cell c y s).

Lemma tail_more cells k x moved s k' : tail cells k x moved s -> k <= k' -> tail cells k' x moved s.
Proof.
move=> path; elim: path k' => {cells k x moved s} [k x ? k' _|c cells k x moved s ? _ IH k' /IH|].
- exact: Join.
- exact: Stay.
by move=> c cells k x y moved s ? ? _ IH [|k'] // /IH; apply: Move.
Qed.

Lemma tail_none cells k x moved s : tail cells k x moved s -> k = 0 -> s = [::].
Proof. by elim. Qed.

(** ** The tables *)

(** The syndromes of the tails that are away from the origin in their first cell, c. *)
Definition leaving (later : nat -> state -> seq vector) c k x :=
  if k is k'.+1 then
    List.flat_map (fun y => if at_origin y then [::] else List.map (add_cell c y) (later k' y))
      (next x)
  else [::].

Definition may_stay x := List.existsb at_origin (next x).

Fixpoint syndromes cells k x : seq vector :=
  if cells is c :: rest then
    List.app (leaving (syndromes rest) c k x)
      (if may_stay x then if k is 0 then [:: [::]] else syndromes rest k origin else [::])
  else if joins x then [:: [::]] else [::].

Lemma may_stayP x : List.In origin (next x) -> may_stay x.
Proof. by move=> stays; apply/List.existsb_exists; exists origin. Qed.

Lemma in_leaving later c k x y s : List.In y (next x) -> at_origin y = false ->
  List.In s (later k y) -> List.In (add_cell c y s) (leaving later c k.+1 x).
Proof.
by move=> xy away found; apply/List.in_flat_map; exists y; rewrite away; split;
  last exact: List.in_map.
Qed.

Lemma in_syndromes cells k x moved s : tail cells k x moved s -> List.In s (syndromes cells k x).
Proof.
elim=> {cells k x moved s} [k x /= ->|c cells k x moved s /may_stayP stays rest IH|]; first by left.
  apply: List.in_or_app; right; rewrite stays.
  by case: k rest IH => // /tail_none -> //; left.
by move=> c cells k x y moved s xy away _ IH; apply: List.in_or_app; left; apply: in_leaving.
Qed.

Definition keys := PositiveSet.t.
Definition opposite s := key (scale (-1) s).

Definition store (found : seq vector) (known : keys) :=
  List.fold_left (fun known s => PositiveSet.add (opposite s) known) found known.

Lemma in_store found known s : List.In s found \/ PositiveSet.In (opposite s) known ->
  PositiveSet.In (opposite s) (store found known).
Proof.
elim: found known => [|u found IH] known /=; first by case.
by move=> there; apply: IH; rewrite PositiveSet.add_spec; case: there => [[->|]|]; auto.
Qed.

Definition covers cells x (known : keys) :=
  forall moved s, tail cells stored x moved s -> PositiveSet.In (opposite s) known.

(** The tails that first stay at the origin are shared with the table of the next cell. *)
Definition keys_from c rest (staying : keys) x :=
  store (leaving (syndromes rest) c stored x) (if may_stay x then staying else PositiveSet.empty).

Lemma keys_from_covers c rest staying x :
  covers rest origin staying -> covers (c :: rest) x (keys_from c rest staying x).
Proof.
rewrite /covers /keys_from => known moved s path; apply: in_store.
inversion path as [|? ? ? ? ? ? stays later|? ? ? ? ? ? ? xy away later].
  by right; rewrite may_stayP //; apply: known later.
by left; apply: in_leaving xy away (in_syndromes later).
Qed.

(** Each cell gets the keys of the tails that begin with it, for each state near the origin. *)
Definition table := seq (state * keys).

Fixpoint with_tables cells : keys * seq (cell * table) :=
  if cells is c :: rest then
    let: (staying, later) := with_tables rest in
    let from := keys_from c rest staying in
    (from origin, (c, [seq (x, from x) | x <- next origin]) :: later)
  else (store [:: [::]] PositiveSet.empty, [::]).

Fixpoint look_up (known : table) x :=
  if known is (y, found) :: rest then if same_state x y then Some found else look_up rest x
  else None.

Lemma look_upP f states x found :
  look_up [seq (y, f y) | y <- states] x = Some found -> found = f x.
Proof. by elim: states => //= y states IH; case: ifP => // /same_stateP -> []. Qed.

Lemma with_tables_covers cells : covers cells origin (with_tables cells).1.
Proof.
elim: cells => [moved s path|c rest] /=.
  by inversion path; apply/PositiveSet.add_spec; left.
by case: with_tables => staying later; apply: keys_from_covers.
Qed.

(** ** The search *)

(** So far the path has the syndrome [before], and [begun] says whether it has left the origin. *)
Fixpoint no_tail_cancels (cells : seq (cell * table)) k x (begun : bool) before :=
  if cells is (c, known) :: rest then
    if (if begun && (k <= stored) then look_up known x else None) is Some found then
      ~~ PositiveSet.mem (key before) found
    else
      List.forallb (fun y =>
        if at_origin y then no_tail_cancels rest k origin begun before
        else if k is k'.+1 then no_tail_cancels rest k' y true (add_cell c y before) else true)
      (next x)
  else ~~ [&& begun, joins x & Pos.eqb (key before) (opposite [::])].

Definition cancels before s := forall i, (nth 1 moduli i | entry before i + entry s i)%Z.

Lemma cancels_key before s : cancels before s -> key before = opposite s.
Proof.
move=> zero; congr (Z.to_pos (Z.succ _)); apply: numbered_congruent => i.
by have [q E] := zero i; exists q; rewrite entry_scale; lia.
Qed.

Lemma no_tail_cancelsP cells k x moved s begun before :
  no_tail_cancels (with_tables cells).2 k x begun before ->
  tail cells k x moved s -> begun || moved -> ~ cancels before s.
Proof.
elim: cells k x moved s begun before => [|c rest IH] k x moved s begun before /=.
  move=> + path; inversion path as [? ? joined| |]; rewrite orbF joined => + away /cancels_key E.
  by rewrite away E Pos.eqb_refl.
have := @with_tables_covers rest; case: with_tables IH => staying later /= IH known.
case found: (if _ && _ then _ else _) => [ends|].
  case: ifP found => // /andP[_ few] /look_upP -> /negP absent /tail_more /(_ few) path _.
  by move/cancels_key => E; apply: absent; rewrite E; apply: keys_from_covers path.
move=> /List.forallb_forall every path {found}.
inversion path as [|? ? ? ? ? ? stays rest_path|? ? ? ? y ? s' xy away rest_path]; subst.
  exact: IH (every _ stays) rest_path.
move=> _ zero; have := every _ xy; rewrite away => /IH /(_ rest_path isT); apply=> i.
by have [q] := zero i; rewrite !entry_add_cell; exists q; lia.
Qed.

Definition no_light_path cells t := no_tail_cancels (with_tables cells).2 t origin false [::].

Theorem no_light_pathP cells t s :
  no_light_path cells t -> tail cells t origin true s -> ~ cancels [::] s.
Proof. by move=> none path; apply: no_tail_cancelsP none path _. Qed.

End Search.
