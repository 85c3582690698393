/// The rows for named states.
module internal Unextendibility.Conjectures.FamilyRows

open System.Numerics
open Unextendibility
open Unextendibility.Proofs
open Unextendibility.Quantum
open Unextendibility.Conjectures.Row

let private toFloat = Floats.ofRational

/// A family's member, once its parameters have been read and found in range.
[<NoEquality; NoComparison>]
type private Member =
    {
        Dims: int * int
        /// At least the rank. Knowing it keeps the factor accurate.
        Rank: int
        Float: unit -> BipartiteState
        /// What rounding the parameters adds to the error in trace norm, beyond a few roundings of each entry.
        Error: float
        Exact: unit -> ExactState option
    }

let private family (name: string) (parameters: string list) (help: string) (read: IArguments -> Member) : Row =
    let sized (given: IArguments) =
        let found = read given
        let dimA, dimB = found.Dims
        BipartiteState.CheckDimensions(dimA, dimB, int64 dimA * int64 dimB)
        found

    state
        name
        [ for parameter in parameters -> parameter, Parameter ]
        help
        (fun _ given ->
            let found = sized given
            FloatState.ofMatrix found.Rank found.Error (found.Float()))
        (fun case given ->
            let found = sized given
            case.CheckSize found.Dims
            case.Derive([], rational name (found.Exact())))

let private dimension (given: IArguments) : int =
    let d = given.Count 0
    BadInputException.ThrowIf(d < 2, $"The local dimension must be at least 2, but it is {d}.")
    d

let private plain (dims: int * int) (rank: int) (float: unit -> BipartiteState) (exact: unit -> ExactState) : Member =
    { Dims = dims; Rank = rank; Float = float; Error = 0.0; Exact = exact >> Some }

// Entries with √(1 − x) magnify the rounding of x near 1: by 1/√(1 − x), or at worst to its square root.
let private errorNearOne (x: Rational) : float =
    if x = 1Q then 0.0 else 4.0 * Rounding.unit / sqrt (max Rounding.unit (toFloat (1Q - x)))

let private isotropic (d: int) (r: Rational) : Member =
    plain
        (d, d)
        (if r = 1Q then 1
         elif r = 0Q then d * d - 1
         else d * d)
        (fun () -> States.Isotropic(d, toFloat r))
        (fun () -> ExactState.isotropic d r)

let private werner (given: IArguments) : Member =
    let d, s = dimension given, given.Parameter 1
    BadInputException.ThrowIf(s < -1Q || s > 1Q, $"s must lie in [-1, 1], but it is {s}.")

    plain
        (d, d)
        (if abs s.Num = s.Den then d * (d + int s.Num) / 2 else d * d)
        (fun () -> States.Werner(d, toFloat s))
        (fun () -> ExactState.werner d s)

let private schmidtForm (given: IArguments) : Member =
    let weights =
        if given.Length = 1 then
            [ given.Weight 0; 1Q - given.Weight 0 ]
        else
            List.init given.Length given.Parameter

    let d, total = weights.Length, List.sum weights

    BadInputException.ThrowIf(
        List.min weights < 0Q || total = 0Q,
        $"Schmidt weights must not be negative, nor all be 0."
    )

    { Dims = d, d
      Rank = 1
      Float = fun () -> States.Pure [| for w in weights -> toFloat (w / total) |]
      Error = 0.0
      Exact = fun () -> ExactState.ofSquares d d [ weights |> List.mapi (fun i w -> i * (d + 1), w) ] }

let private gap (given: IArguments) : Member =
    let r = given.Weight 0

    { Dims = 3, 3
      Rank = 2
      Float = fun () -> States.GapFamily(toFloat r)
      Error = errorNearOne r
      Exact =
        fun () -> ExactState.ofSquares 3 3 [ [ 0, 1Q - r; 1, r / 2Q; 5, r / 2Q ]; [ 4, 1Q - r; 5, r / 2Q; 6, r / 2Q ] ] }

// One vector on the last row of the grid, and the weight x on each of the given sums of basis states.
let private horodecki
    (dimA: int, dimB: int)
    (float: float -> BipartiteState)
    (sums: list<int list>)
    (given: IArguments)
    : Member =
    let x, n = given.Weight 0, dimA * dimB

    { Dims = dimA, dimB
      Rank = if x = 0Q then 1 else 1 + sums.Length
      Float = fun () -> float (toFloat x)
      Error = errorNearOne x
      Exact =
        fun () ->
            ExactState.ofSquares
                dimA
                dimB
                ([ n - dimB, (1Q + x) / 2Q; n - 1, (1Q - x) / 2Q ] :: [ for sum in sums -> [ for i in sum -> i, x ] ]) }

let private erased (given: IArguments) : Member =
    let p = given.Weight 0

    plain
        (2, 3)
        (if p = 0Q then 1
         elif p = 1Q then 2
         else 3)
        (fun () -> States.ErasedBell(toFloat p))
        (fun () -> ExactState.erasedBell p)

let private mixed (given: IArguments) : Member =
    let dimA, dimB = given.Count 0, given.Count 1

    plain (dimA, dimB) (dimA * dimB) (fun () -> States.MaximallyMixed(dimA, dimB)) (fun () ->
        ExactState.maximallyMixed dimA dimB)

let private random (given: IArguments) : Member =
    let integer (i: int) =
        match given.Parameter i with
        | x when x.Den.IsOne && abs x.Num <= bigint System.Int32.MaxValue -> int x.Num
        | x -> raise (BadInputException $"The seed and real must be integers, but one is {x}.")

    let dimA, dimB, rank, seed, real =
        given.Count 0, given.Count 1, given.Count 2, integer 3, integer 4 <> 0

    { Dims = dimA, dimB
      Rank = rank
      Float = fun () -> States.Random(dimA, dimB, rank, seed, real)
      Error = 0.0
      Exact = fun () -> None }

// The state GG†, for a G whose entries are multiples of 1/16.
let private threeQubits (name: string) (help: string) (g: Lazy<ComplexMatrix>) : Row =
    { state name [] help (fun _ _ -> FloatState.ofFactor (2, 4) g.Value) (fun case _ ->
          case.Derive([], ExactState.ofFactor 2 4 (Floats.round 16.0 g.Value))) with
        Gives = ThreeParty }

// The even superposition of these basis states of three qubits.
let private sumOf (indices: int list) : Lazy<ComplexMatrix> =
    lazy (Floats.matrix 8 1 (fun i _ -> if List.contains i indices then Complex.One else Complex.Zero))

let all: Row list =
    [ family "bell" [ "d" ] "the maximally entangled state Φ" (fun given -> isotropic (dimension given) 1Q)
      family "isotropic" [ "d"; "r" ] "the isotropic state with fidelity r" (fun given ->
          isotropic (dimension given) (given.Weight 1))
      family "werner" [ "d"; "s" ] "the Werner state with tr(ρ·Swap) = s" werner
      family "pure" [ "w" ] "Σ √w_i |ii⟩; a single w stands for w, 1 − w" schmidtForm |> repeating
      family "gap" [ "r" ] "the paper's 3×3 family" gap
      horodecki (3, 3) States.Horodecki3x3 [ [ 0; 4; 8 ]; [ 1 ]; [ 2 ]; [ 3 ]; [ 5 ]; [ 7 ] ]
      |> family "horodecki3x3" [ "a" ] "a bound entangled family"
      horodecki (2, 4) States.Horodecki2x4 [ [ 0; 5 ]; [ 1; 6 ]; [ 2; 7 ]; [ 3 ] ]
      |> family "horodecki2x4" [ "b" ] "a bound entangled family"
      family "tiles" [] "the bound entangled Tiles state" (fun _ -> plain (3, 3) 4 States.Tiles ExactState.tiles)
      family "erased" [ "p" ] "a Bell pair whose B is erased with probability p" erased
      family "mixed" [ "dA"; "dB" ] "the maximally mixed state" mixed
      family "random" [ "dA"; "dB"; "rank"; "seed"; "real" ] "a seeded Gaussian state" random
      threeQubits "ghz" "|000⟩ + |111⟩ on A, B and C" (sumOf [ 0; 7 ])
      threeQubits "w" "|001⟩ + |010⟩ + |100⟩ on A, B and C" (sumOf [ 1; 2; 4 ])
      // It is a multiple of a projector, and so its own factor.
      threeQubits
          "shifts"
          "the entangled Shifts state, which is separable across each cut"
          (lazy (MultipartiteState.Shifts().Matrix)) ]
