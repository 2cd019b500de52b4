(** Proposition 1: orthogonality is a condition on symbols and signs alone.
    This is the only file that computes with amplitudes. *)

From mathcomp Require Import all_ssreflect fingroup perm ssralg ssrnum.
From Drsp Require Import Definitions.
Import GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** The four cells in columns c, d and rows r, s hold an odd number of minus signs. *)
Definition odd_block (C I : Type) (minus : C -> I -> bool) c d r s : bool :=
  (minus c r (+) minus d r) (+) (minus c s (+) minus d s).

(** Two cells with the same symbol are corners of an odd block  x y / y x. *)
Definition matched N K (symbol : 'I_K -> 'S_N) (minus : 'I_K -> 'I_N -> bool) :=
  forall c d r s, c != d -> symbol c r = symbol d s ->
    symbol c s = symbol d r /\ odd_block minus c d r s.

Section Proposition1.
Variables (R : realFieldType) (N K : nat).
Variables (symbol : 'I_K -> 'S_N) (minus : 'I_K -> 'I_N -> bool).

(** Column c at the amplitudes a, times column d at the amplitudes b. *)
Let inner c d (a b : 'I_N -> R) :=
  \sum_r (-1) ^+ (minus c r (+) minus d r) * (a (symbol c r) * b (symbol d r)).

Let orthogonalE : orthogonal_columns R N K symbol minus <->
  forall a c d, c != d -> inner c d a a = 0.
Proof.
split=> zero a c d /(zero a) sum0; rewrite -[RHS]sum0.
all: by apply: eq_bigr => r _; rewrite signr_addb mulrACA.
Qed.

Let polarization c d a b :
  inner c d (a \+ b) (a \+ b) = inner c d a a + inner c d b b + (inner c d a b + inner d c a b).
Proof.
rewrite -!big_split; apply: eq_bigr => r _ /=.
rewrite [minus d r (+) _]addbC -!mulrDr; congr (_ * _); rewrite mulrDl !mulrDr.
by rewrite [X in _ + X = _]addrC addrACA [b (symbol c r) * a _]mulrC.
Qed.

(** The state in which amplitude x is 1 and the others are 0. *)
Let basis (x y : 'I_N) : R := (y == x)%:R.

Let inner_basis c d r b :
  inner c d (basis (symbol c r)) b = (-1) ^+ (minus c r (+) minus d r) * b (symbol d r).
Proof.
rewrite /inner /basis (bigD1 r) //= eqxx mul1r big1 ?addr0 // => s /negPf other.
by rewrite (inj_eq perm_inj) other mul0r mulr0.
Qed.

(** The coefficient of a x * a y has at most two terms, which must cancel. *)
Lemma orthogonal_matched : orthogonal_columns R N K symbol minus -> matched symbol minus.
Proof.
move=> /orthogonalE zero c d r s cd same.
have := polarization c d (basis (symbol c r)) (basis (symbol d r)).
rewrite !zero // !add0r inner_basis same inner_basis /basis eqxx mulr1 => /esym/eqP.
case: (symbol c s =P symbol d r) => [-> | _]; last by rewrite mulr0 addr0 signr_eq0.
rewrite mulr1 addr_eq0 -signrN => /eqP/signr_inj opposite.
by rewrite /odd_block opposite addNb [minus d s (+) _]addbC addbb.
Qed.

(** Exchanging the two rows of every block turns the sum into its negative. *)
Lemma matched_orthogonal : matched symbol minus -> orthogonal_columns R N K symbol minus.
Proof.
move=> blocks; apply/orthogonalE => a c d cd; apply/eqP; rewrite -eqNr -sumrN.
pose partner := (symbol c * (symbol d)^-1)%g.
rewrite (reindex_inj (@perm_inj _ partner)); apply/eqP/eq_bigr => r _ /=.
have same : symbol c r = symbol d (partner r) by rewrite permM permKV.
have [-> /addbP <-] := blocks c d r _ cd same.
by rewrite -same signrN mulNr opprK [a _ * a _]mulrC.
Qed.

Theorem proposition_1 : orthogonal_columns R N K symbol minus <-> matched symbol minus.
Proof. by split; [apply: orthogonal_matched | apply: matched_orthogonal]. Qed.

End Proposition1.
