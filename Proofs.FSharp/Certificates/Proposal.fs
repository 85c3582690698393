namespace Unextendibility.Proofs

open System.Numerics
open Unextendibility
open Unextendibility.LinearAlgebra
open Unextendibility.Measures

/// F·F† on some rows of a block, in the solver's orthonormal basis.
[<NoEquality; NoComparison>]
type internal FloatBlock = { Shape: list<int list>; Places: int[]; F: ComplexMatrix }

/// As Vectors, in floating point.
[<NoEquality; NoComparison>]
type internal FloatVectors = { Split: list<int list>; Parts: list<ComplexMatrix list> }

/// What the solver found, in floating point, arranged as the checker wants it.
[<NoEquality; NoComparison>]
type internal Proposal =
    {
        Between: Party list
        Against: StateSet
        Allowing: NoiseModel
        /// The width of the solver's own bounds.
        Width: float
        /// A unitary for each party, or none.
        Bases: ComplexMatrix list
        /// The isometries and the level of a corner, if the witness is for one.
        Projecting: option<ComplexMatrix list * int>
        /// What holds the witness and its multipliers, if they prove a lower bound above 0.
        Dual: Sets.Solution option
        Positive: FloatBlock list
        Negative: FloatBlock list
        /// What stands in for the multipliers, if the witness comes from realignment.
        Realigning: Measures.Realignment option
        /// The terms of the member and of the noise, with their weights and the frame folded into the factors.
        Terms: FloatVectors list * FloatVectors list
    }

/// The passage from the core's results and names to the checker's.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Proposal =
    let private models: list<Measure * NoiseModel> =
        [ Measure.Absolute, NoiseModel.absolute
          Measure.Global, NoiseModel.anyState
          Measure.White, NoiseModel.white
          Measure.Eta, NoiseModel.absolute ]

    let modelOf (measure: Measure) : NoiseModel =
        models |> List.find (fst >> (=) measure) |> snd

    let measureOf (model: NoiseModel) : Measure =
        models |> List.find (snd >> (=) model) |> fst

    let private named (name: string) (description: string) : StateSet =
        StateSet.all
        |> List.tryFind (fun known -> known.Name = name)
        |> Option.defaultWith (fun () -> raise (BadInputException $"There are no certificates for {description}."))

    let setOf (set: Sets.StateSet) : StateSet = named set.Name set.Description

    let separableSetOf (set: Sets.SeparableSet) : StateSet = named set.Name set.Inside

    let partiesOf (dims: seq<int>) (set: Sets.StateSet) : Party list =
        if Seq.length dims <> set.Copies.Count then
            raise (BadInputException $"The state has {Seq.length dims} parties, but the set has {set.Copies.Count}.")

        [ for d, k in Seq.zip dims set.Copies -> { Dim = d; Copies = k } ]

    // A positive matrix as blocks of one copy: the root of each part that its zeros split it into.
    let private onOneCopy (parties: Party list) (positive: ComplexMatrix) : FloatBlock list =
        [ for rows in Positivity.components positive.RowCount (Matrix.terms (Floats.round Floats.units positive)) ->
              let part =
                  Floats.matrix rows.Length rows.Length (fun i j -> positive[rows[i], rows[j]])

              { Shape = [ for _ in parties -> [ 1 ] ]
                Places = rows
                F = Matrices.Spectral(part, fun x -> sqrt (max x 0.0)) } ]

    /// The result, as a claim about this set of the checker's.
    let against (set: StateSet) (result: RobustnessResult) : Proposal =
        let solution, parties = result.Solution, partiesOf result.Parties.Dims result.Set

        let pieces (sign: int) =
            [ for piece in solution.Pieces do
                  if piece.Sign = sign then
                      { Shape = [ for diagram in piece.Diagrams -> List.ofSeq diagram.Rows ]
                        Places = Array.ofSeq piece.Rows
                        F = piece.Factor } ]

        { Between = parties
          Against = set
          Allowing = modelOf result.Measure
          Width = result.Bounds.Width
          Bases = List.ofSeq solution.Frame
          Projecting = None
          Dual = if result.Lower > 0.0 then Some solution else None
          Positive = pieces 1
          Negative = if result.Measure = Measure.Global then onOneCopy parties solution.Noise else pieces -1
          Realigning = None
          Terms = [], [] }

    let ofResult (result: RobustnessResult) : Proposal = against (setOf result.Set) result

    // Families of one shape side by side. Each factor takes an equal root of the weight, so that all keep their digits
    // when they are rounded.
    let private vectorsOf (frame: ComplexMatrix list) (families: seq<TermFamily>) : FloatVectors list =
        let factor (side: int list) (summand: int) (s: int) (family: TermFamily) =
            let root = 0.5 / float family.Sides.Count

            let weighted =
                family.Factors[summand].[s].MapIndexed(fun _ j z -> z * Complex(family.Weights[j] ** root, 0.0))

            if frame.IsEmpty then
                weighted
            else
                (List.reduce (fun (a: ComplexMatrix) b -> a.KroneckerProduct b) [ for p in side -> frame[p] ])
                    .ConjugateTransposeThisAndMultiply
                    weighted

        [ for (sides, count), alike in
              families |> Seq.groupBy (fun f -> [ for side in f.Sides -> List.ofSeq side ], f.Factors.Count) ->
              { Split = sides
                Parts =
                  [ for summand in 0 .. count - 1 ->
                        [ for s, side in List.indexed sides ->
                              ComplexMatrix.Build.DenseOfMatrixArray(array2D [ Seq.map (factor side summand s) alike ]) ] ] } ]

    let ofSeparability (result: SeparabilityResult) : Proposal =
        let solution, dims = Option.ofObj result.Solution, result.Parties.Dims

        let bases =
            solution |> Option.toList |> List.collect (fun found -> List.ofSeq found.Frame)

        // A corner has the level and the bases to itself.
        let isCorner = not (isNull result.CornerDims)
        let frame, level = if isCorner then [], 1 else bases, result.K

        let parties =
            match result.Set.Outer.Invoke(level, dims) with
            | null -> [ for d in dims -> { Dim = d; Copies = 1 } ]
            | outer -> partiesOf dims outer

        // The noise of the global robustness is any state, which is given by its root.
        let anyNoise () =
            let turn =
                List.fold (fun (a: ComplexMatrix) b -> a.KroneckerProduct b) (Matrices.Identity 1) frame

            let noise = TermFamily.Sum(result.NoiseFamilies, dims)
            onOneCopy parties (if frame.IsEmpty then noise else Matrices.Conjugated(noise, turn.ConjugateTranspose()))

        let isGlobal = result.Measure = Measure.Global

        { Between = parties
          Against = separableSetOf result.Set
          Allowing = modelOf result.Measure
          Width = result.Bounds.Width
          Bases = frame
          Projecting = if isCorner then Some(bases, result.K) else None
          Dual = solution
          Positive = []
          Negative = if isGlobal then anyNoise () else []
          Realigning = Option.ofObj result.Realignment
          Terms = vectorsOf frame result.Families, (if isGlobal then [] else vectorsOf frame result.NoiseFamilies) }
