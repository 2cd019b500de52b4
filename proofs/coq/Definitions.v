(** What Theorem 1 speaks of. To believe the theorem, read this file and the
    statement in Theorem1.v. Coq checks all the rest. *)

From mathcomp Require Import all_ssreflect perm ssralg ssrnum.
Local Open Scope ring_scope.

(** Take a matrix with N rows and K columns, in which every column holds each
    of the amplitudes a 0, ..., a (N - 1) once, with a sign. The entry in row r
    of column c is a (symbol c r), negated if minus c r is true.

    Its columns are orthogonal if any two different ones have inner product 0,
    whatever the amplitudes are. For K = N this is the special orthogonal
    matrix of Definition 1. Scaling the amplitudes to norm 1 changes nothing.

      'I_N           the numbers 0, ..., N - 1
      'S_N           the permutations of those numbers
      (-1) ^+ b      -1 if b is true, and 1 if it is false
      realFieldType  any ordered field, such as the real numbers *)

Definition orthogonal_columns (R : realFieldType) (N K : nat)
    (symbol : 'I_K -> 'S_N) (minus : 'I_K -> 'I_N -> bool) : Prop :=
  forall (a : 'I_N -> R) (c d : 'I_K), c != d ->
    \sum_r ((-1) ^+ minus c r * a (symbol c r)) * ((-1) ^+ minus d r * a (symbol d r)) = 0.
