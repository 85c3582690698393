namespace Unextendibility.Proofs

open System.Text.RegularExpressions
open Unextendibility.Files

/// What a certificate proves about a user's own states.
[<Sealed>]
type Coverage internal (bounds: ProvedBound list, variable: string option, notes: string list, isProjected: bool) =
    /// The certificate's bounds. One whose radius falls short of the state by rounding alone is widened to hold for it.
    member _.Bounds: ProvedBound list = bounds

    /// If the certificate has a statement, its variable that is the user's state, to within rounding.
    member _.Variable: string option = variable

    /// What was assumed or repaired in reading the states.
    member _.Notes: string list = notes

    /// Whether a given matrix was no state, even allowing for rounding, so that the nearest state stood in for it.
    member _.IsProjected: bool = isProjected

/// Ties a certificate to a state file.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module Coverage =
    // Writing a state out and reading it in again moves it by less than this, in Frobenius norm.
    let private rounding = Rational.Of(1I, pown 10I 14)

    let private show (dims: seq<int>) : string =
        dims |> Seq.map _.ToString() |> String.concat "x"

    // One of the user's states. Shift is the most by which the rounding of its file can move tr(Wρ).
    [<NoEquality; NoComparison>]
    type private Given =
        { Matrix: ComplexMatrix
          Dims: int list
          Notes: seq<string>
          IsProjected: bool
          Shift: ComplexMatrix -> float }

    // A matrix of the certificate, how far from it the claim reaches, and whether a state of some dimensions is its kind.
    [<NoEquality; NoComparison>]
    type private Target = { Name: string; Centre: Matrix; Reach: Rational; Fits: int list -> bool }

    let private distance (state: Given) (target: Target) : Rational option =
        if
            target.Centre.Rows = state.Matrix.RowCount
            && target.Centre.Columns = target.Centre.Rows
            && target.Fits state.Dims
        then
            Some(RationalState.distance state.Matrix target.Centre)
        else
            None

    let private isWithin (target: Target) (distance: Rational) : bool = distance <= target.Reach + rounding

    let private covers (state: Given) (target: Target) : bool =
        distance state target |> Option.exists (isWithin target)

    let private whyNot (state: Given) (targets: Target list) : string =
        match targets |> List.choose (distance state) with
        | [] -> $"It has no state of the dimensions {show state.Dims}."
        | distances ->
            let nearest =
                (Floats.ofRational (List.min distances))
                    .ToString("0.0e+0", System.Globalization.CultureInfo.InvariantCulture)

            $"It is about another state, at a distance of {nearest} in Frobenius norm."

    let private ofBound (i: int) (proof: BoundProof) : Target =
        { Name = $"bound {i + 1}"
          Centre = proof.Rho
          Reach = proof.Radius
          Fits = (=) (List.map _.Dim proof.Parties) }

    /// The conjecture language's variables: each name, whether it is pure, and whether it has a third party like B.
    let internal languageVariables: list<string * bool * bool> =
        [ "rho", false, false
          "psi", true, false
          "sigma", false, false
          "phi", true, false
          "tau", false, true
          "chi", true, true ]

    // A file may store any matrix under any name. Only a variable that the statement names is part of its claim, and
    // only if the matrix is of that variable's kind, since checking may settle the statement without reading it.
    let private variables (instance: Instance) : Target list =
        let words = [ for word in Regex.Matches(instance.Text, @"\w+") -> word.Value ]
        let dimA, dimB = instance.Dims

        [ for name, isPure, hasThirdParty in languageVariables do
              match instance.States.TryFind name with
              | Some rho when List.contains name words && (not isPure || Matrix.inner rho rho = 1Q) ->
                  { Name = name
                    Centre = rho
                    Reach = 0Q
                    Fits = (=) (if hasThirdParty then [ dimA; dimB; dimB ] else [ dimA; dimB ]) }
              | _ -> () ]

    // The witness exceeds its level by Lower·(OnSet − OnNoise). If rounding can move it as far, it shows nothing.
    let private isWithinRounding (proof: BoundProof) (state: Given) : bool =
        match proof.Witness with
        | Some witness when proof.Lower > 0Q ->
            let through (bases: Matrix list) (w: Matrix) =
                let frame = Floats.toMatrix (List.reduce Matrix.kronecker bases)
                frame * Floats.toMatrix w * frame.ConjugateTranspose()

            let onState =
                match proof.Corner, Checker.share proof with
                | Some corner, Some share ->
                    Matrix.shift -proof.Model.OnSet witness.W |> Matrix.scale (1Q / share) |> through corner.Isometries
                | _ when proof.Frame.IsEmpty -> Floats.toMatrix witness.W
                | _ -> through proof.Frame witness.W

            Floats.ofRational (proof.Lower * (proof.Model.OnSet - proof.Model.OnNoise)) <= state.Shift onState
        | _ -> false

    let private widened (states: Given list) (i: int) (bound: ProvedBound) : Result<ProvedBound, string> =
        let proof = bound.Proof
        let target = ofBound i proof

        match List.filter (fun state -> covers state target) states with
        | [] -> Error $"Its {target.Name} is about another state."
        | covered ->
            let radius =
                List.max (proof.Radius :: List.choose (fun state -> distance state target) covered)

            let slack = Checker.drift proof (radius - proof.Radius)

            let wider =
                { proof with
                    Radius = radius
                    Lower = proof.Lower - slack
                    Upper = proof.Upper + slack }

            Ok(ProvedBound(wider, List.exists (isWithinRounding wider) covered))

    let private read (source: StateSource) (hasMoreParties: bool) : Given list =
        [ for i in 0 .. source.Count - 1 ->
              if hasMoreParties then
                  let loaded = source.ReadUncut i

                  { Matrix = loaded.Matrix
                    Dims = List.ofSeq loaded.Dims
                    Notes = loaded.Notes
                    IsProjected = loaded.IsProjected
                    Shift = loaded.RoundingShift }
              else
                  let loaded = source.Read i

                  { Matrix = loaded.State.Matrix
                    Dims = [ loaded.State.DimA; loaded.State.DimB ]
                    Notes = loaded.Notes
                    IsProjected = loaded.IsProjected
                    Shift = loaded.RoundingShift } ]

    /// Confirms that a certificate is about the source's states, given the bounds that checking it returned. Each state
    /// must be a variable of its statement. Without a statement, each state must have a bound, and each bound a state.
    let confirm (source: StateSource) (certificate: Certificate) (bounds: ProvedBound list) : Result<Coverage, string> =
        let targets, hasMoreParties =
            match certificate.Instance with
            | Some instance ->
                let all = variables instance

                all,
                all
                |> List.exists (fun t ->
                    t.Centre.Rows = source.Rows && source.Rows > fst instance.Dims * snd instance.Dims)
            | None ->
                bounds |> List.mapi (fun i bound -> ofBound i bound.Proof),
                bounds |> List.exists (fun bound -> bound.Dims.Length > 2)

        let refuse (why: string) =
            Error $"The certificate does not cover the state. {why}"

        if targets |> List.forall (fun target -> source.Rows % target.Centre.Rows <> 0) then
            refuse $"It has no state of {source.Rows} rows."
        else
            let states = read source hasMoreParties
            let notes = states |> Seq.collect _.Notes |> Seq.distinct |> Seq.toList
            let isProjected = List.exists _.IsProjected states

            match states |> List.tryFind (fun state -> not (List.exists (covers state) targets)) with
            | Some state -> refuse (whyNot state targets)
            | None when certificate.Instance.IsSome ->
                Ok(Coverage(bounds, Some (List.find (covers states.Head) targets).Name, notes, isProjected))
            | None ->
                let all = List.mapi (widened states) bounds

                match
                    all
                    |> List.tryPick (function
                        | Error why -> Some why
                        | Ok _ -> None)
                with
                | Some why -> refuse why
                | None -> Ok(Coverage(List.collect Result.toList all, None, notes, isProjected))
