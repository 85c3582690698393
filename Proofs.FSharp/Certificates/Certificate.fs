namespace Unextendibility.Proofs

open Unextendibility.Files
open Unextendibility.Measures
open Unextendibility.Quantum

/// A bound that has been proved, for State and for every state within Radius of it in Frobenius norm.
[<Sealed>]
type ProvedBound internal (proof: BoundProof, isWithinRounding: bool) =
    let bound = Bound.Of(max 0Q proof.Lower, proof.Upper)
    let separable = Unextendibility.Sets.SeparableSet.Named proof.Set.Name

    member internal _.Proof: BoundProof = proof

    /// Whether there are two parties, of which only B is copied.
    member _.IsPair: bool = proof.Parties.Length = 2 && proof.Parties.Head.Copies = 1

    /// Whether the lower bound is above 0, but by no more than the rounding of a given state's file could explain.
    member _.IsWithinRounding: bool = isWithinRounding

    /// Against a separable set, "entangled" if the bounds prove that the state is outside it, and "separable" if inside.
    member _.Verdict: string option =
        if isNull separable || isWithinRounding then None
        elif proof.Lower > 0Q then Some "entangled"
        elif proof.Upper = 0Q then Some "separable"
        else None

    /// That verdict in the set's own words, such as "genuinely entangled".
    member this.Conclusion: string option =
        this.Verdict
        |> Option.map (fun _ -> if proof.Lower > 0Q then separable.Outside else separable.Inside)

    /// The certificate's rational state, rounded to doubles. Of several parties, the last is B.
    member _.State: BipartiteState = Floats.toState proof.State

    /// The radius, rounded down.
    member _.Radius: float = (Floats.toInterval (Bound.Of proof.Radius)).Lower

    /// The number of copies of B, or the most of any party. Against the separable states, it is the PPT level that
    /// gives the lower bound, on the state or on a corner of it.
    member _.K: int = proof.Witnessed |> List.map _.Copies |> List.max

    /// The dimension of each party.
    member _.Dims: int list = List.map _.Dim proof.Parties

    /// The number of copies of each party.
    member _.Copies: int list = proof.Witnessed |> List.map _.Copies

    /// The states that the robustness is measured against, such as extendible, bosonic, ppt or separable.
    member _.Set: string = proof.Set.Name

    /// Absolute, Global or White.
    member _.Measure: Measure = Proposal.measureOf proof.Model

    /// Whether only bosonic extensions are allowed.
    member _.Bosonic: bool = proof.Set.IsBosonic

    /// The bounds on the robustness, rounded outward.
    member _.Bounds: Interval = Floats.toInterval bound

    /// The bounds on η that follow, if the measure is Absolute and the set is one of extensions.
    member _.Eta: Interval option =
        if proof.Model = NoiseModel.absolute && isNull separable then
            Some(Floats.toInterval (Bound.logarithmic bound))
        else
            None

/// The values of its parameters at which a certificate's statement is evaluated.
[<Sealed>]
type StatementPoint internal (instance: Instance) =
    /// dA.
    member _.DimA: int = fst instance.Dims

    /// dB.
    member _.DimB: int = snd instance.Dims

    /// k.
    member _.K: int = instance.Copies

    /// "2x3 with k = 2", and p unless it is 0.
    override this.ToString() : string =
        let p = if instance.P = 0Q then "" else $" and p = {instance.P.ToString()}"
        $"{this.DimA}x{this.DimB} with k = {this.K}{p}"

/// Makes, stores and checks certificates.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module Certificate =
    // The solver accepts a state with more rows than this only if it finds a phase symmetry.
    let private mostPlainRows = 64

    // The solver's symmetry ignores entries far below its tolerance.
    let private negligible = 1e-12

    /// Raises LimitExceededException if a result for this state and set would be past the checker's limits. It solves
    /// nothing.
    let checkSize (state: MultipartiteState) (set: Unextendibility.Sets.StateSet) : unit =
        let rho = state.Matrix

        // A pure state of two parties has a phase symmetry in its Schmidt bases.
        let isSplit =
            rho.RowCount > mostPlainRows
            || (state.Dims.Count = 2 && state.LastCut.Purity > 1.0 - negligible)
            || Limits.splits (Floats.round (1.0 / negligible) rho)

        Limits.check (Proposal.setOf set) (Proposal.partiesOf state.Dims set) isSplit

    /// A certificate for the solver's results. Its bounds are a little wider than theirs, but exactly 0 for most
    /// states inside the set.
    let ofResults (results: seq<RobustnessResult>) : Certificate =
        let results = List.ofSeq results

        let states =
            dict [ for state in results |> List.map _.State |> List.distinct -> state, RationalState.near state ]

        { Bounds =
            [ for result in results do
                  let exact, radius = states[result.State]
                  Certifier.certify exact.Rho radius (Proposal.ofResult result) ]
          Instance = None
          Data = [] }

    /// A certificate for both bounds of each result, against the separable states or a set like them.
    let ofBrackets (results: seq<SeparabilityResult>) : Certificate =
        { Bounds =
            [ for result in results do
                  let exact, radius = RationalState.near result.State
                  Certifier.certify exact.Rho radius (Proposal.ofSeparability result) ]
          Instance = None
          Data = [] }

    /// The same for one result.
    let ofSeparability (result: SeparabilityResult) : Certificate = ofBrackets [ result ]

    /// A certificate that every state which meets the results' premises has at least their lower bounds. That a measured
    /// state meets them is a matter of statistics, which it cannot prove. Raises BadInputException if no bound is above 0.
    let ofData (results: seq<DataResult>) : Certificate =
        match List.collect DataCertifier.certify (List.ofSeq results) with
        | [] -> raise (Unextendibility.BadInputException "No lower bound is far enough above 0 for a certificate.")
        | proofs -> { Bounds = []; Instance = None; Data = proofs }

    /// Writes a certificate atomically, as JSON. Raises LimitExceededException if load would refuse it for its size.
    let save (path: string) (certificate: Certificate) : unit =
        let text = CertificateJson.write certificate

        let count = max certificate.Bounds.Length certificate.Data.Length

        if text.Length > Input.MaxFileBytes || count > CertificateJson.mostBounds then
            raise (
                Unextendibility.LimitExceededException(
                    $"A certificate may have {CertificateJson.mostBounds} bounds and {Input.MaxFileBytes >>> 20} MiB, but this one has "
                    + $"{count} and {text.Length >>> 20}. Certify fewer results at once."
                )
            )

        AtomicFile.WriteText(path, text)

    let internal ofBytes (bytes: byte[]) : Certificate =
        CertificateJson.read (Input.Decode bytes)

    /// Reads a certificate, without checking what it claims. Raises BadInputException if the file is not one.
    let load (path: string) : Certificate = ofBytes (Input.ReadFile path)

    /// As load, from a stream.
    let read (stream: System.IO.Stream) : Certificate = ofBytes (Input.ReadAll stream)

    /// Where its statement is evaluated, if it has one.
    let point (certificate: Certificate) : StatementPoint option =
        certificate.Instance |> Option.map StatementPoint

    /// What it claims of every state that meets some premises. These claims are proved by check.
    let claimsOnData (certificate: Certificate) : DataClaim list = List.map DataClaim certificate.Data

    /// The dimensions that it names first: those of its statement, or else of its first bound.
    let dims (certificate: Certificate) : int list =
        match certificate.Instance, certificate.Bounds with
        | Some instance, _ -> [ fst instance.Dims; snd instance.Dims ]
        | None, first :: _ -> List.map _.Dim first.Parties
        | None, [] -> []

    /// Proves every bound in exact arithmetic, without the solver, or says which one fails and why. A statement that
    /// comes with the bounds is for Unextendibility.Conjectures.Evidence.check to prove.
    let check (certificate: Certificate) : Result<ProvedBound list, string> =
        let objection (i: int, proof: BoundProof) =
            Checker.objection proof |> Option.map (fun why -> $"In bound {i + 1}, {why}.")

        let objectionOnData () =
            List.indexed certificate.Data
            |> List.tryPick (fun (i, proof) ->
                DataChecker.objection proof |> Option.map (fun why -> $"In claim {i + 1} on data, {why}."))

        match certificate.Bounds |> List.indexed |> List.tryPick objection |> Option.orElseWith objectionOnData with
        | Some why -> Error why
        | None when certificate.Bounds.IsEmpty && certificate.Instance.IsNone && certificate.Data.IsEmpty ->
            Error "It claims nothing."
        | None -> Ok [ for proof in certificate.Bounds -> ProvedBound(proof, false) ]
