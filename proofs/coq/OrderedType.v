(** Proposition 8(ii): every semi-orthogonal matrix reduces to the ordered type. *)

From mathcomp Require Import all_ssreflect fingroup perm.
From Drsp Require Import Matching SemiCooperative Xor.
Set Implicit Arguments.
Unset Strict Implicit.

(** Definition 2: any two columns differ by an exchange of the rows in pairs. *)
Definition semi_orthogonal N (symbol : 'I_N -> 'S_N) :=
  forall c d, c != d -> semi_matching (symbol c * (symbol d)^-1)%g.

(** The ordered type of Equation 18: with the rows and the columns taken in the
    given orders, cell (i, j) repeats the symbol in row i xor j of column 0. *)
Definition ordered_by N (symbol : 'I_N -> 'S_N) (row column : nat -> 'I_N) :=
  [/\ {in gtn N &, injective row},
      {in gtn N &, injective column}
    & forall i j, symbol (column j) (row i) = symbol (column 0) (row (xor i j))].

(** Remark 1(ii): without its signs, a special orthogonal matrix is semi-orthogonal. *)
Lemma matched_semi_orthogonal N (symbol : 'I_N -> 'S_N) minus :
  matched symbol minus -> semi_orthogonal symbol.
Proof.
move=> blocks c d cd r; set s := (symbol c * (symbol d)^-1)%g r.
have same : symbol c r = symbol d s by rewrite /s permM permKV.
have [crossed odd] := blocks c d r s cd same; split.
- by apply: contraTneq odd => ->; rewrite /odd_block addbb.
- by rewrite permM crossed permK.
Qed.

Section Reduction.
Variables (N : nat) (symbol : 'I_N -> 'S_N).
Hypotheses (positive : 0 < N) (semi : semi_orthogonal symbol).

Let zero := Ordinal positive.

(** The operator that turns column 0 into column c. *)
Let operator c := (symbol c * (symbol zero)^-1)%g.

Lemma operators_complete : complete_set [set operator c | c : 'I_N].
Proof.
have quotient c d : (operator c * (operator d)^-1 = symbol c * (symbol d)^-1)%g.
  by rewrite invMg mulgA mulgK.
split.
- rewrite card_imset ?card_ord // => c d same.
  have [// | /semi/(_ zero)[]] := eqVneq c d.
  by rewrite -quotient same mulgV perm1 eqxx.
- by apply/imsetP; exists zero; rewrite // /operator mulgV.
- move=> _ _ /imsetP[c _ ->] /imsetP[d _ ->] differ.
  by rewrite quotient; apply: semi; apply: contraNneq differ => ->.
Qed.

(** Number the group of operators as M 0, M 1, ... Column j is the one whose
    operator is M j, and row i is where M i sends row 0. *)
Theorem reduction_to_ordered_type :
  exists n row column, N = 2 ^ n /\ ordered_by symbol row column.
Proof.
have complete := operators_complete; have [size _ _] := complete.
have [group commutative] := proposition_5 complete.
have [n [M [/= order [GM product distinct]]]] :=
  @group_numbering _ (Group group) commutative (self_inverse complete).
rewrite size in order; rewrite -order in distinct.
have /all_sig[column columnE] j : {c | M j == operator c}.
  by apply: sigW; have /imsetP[c _ ->] := GM j; exists c.
have cell j r : symbol (column j) r = symbol zero (M j r).
  by rewrite (eqP (columnE j)) permM permKV.
exists n, (fun i => M i zero), column; split=> //; split=> i j.
- by move=> ? ? /(no_shared_couple complete (GM i) (GM j)); apply: distinct.
- by move=> ? ? same; apply: distinct; rewrite // (eqP (columnE i)) same -(eqP (columnE j)).
- by rewrite !cell -![M _ (M _ zero)]permM -!product PeanoNat.Nat.lxor_0_r.
Qed.

End Reduction.
