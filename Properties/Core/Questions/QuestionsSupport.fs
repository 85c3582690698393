module Properties.QuestionsSupport

open System.IO
open System.Numerics
open System.Text.Json.Nodes
open Unextendibility.Files
open Unextendibility.LinearAlgebra
open Unextendibility.Proofs
open Unextendibility.Quantum

/// The entries of the reference values under one heading, each with its file and dimensions.
let references (heading: string) =
    [ for entry in (JsonNode.Parse(File.ReadAllText(data "sets/values.json"))[heading]).AsArray() ->
          let dims = entry["dims"]
          data $"""sets/{entry["file"]}""", (dims[0].GetValue<int>(), dims[1].GetValue<int>()), entry ]

let readState (path: string) (dimA: int, dimB: int) =
    StateFile.Read(path, ReadOptions(Dims = struct (dimA, dimB))).State

let scaled (x: float) (m: ComplexMatrix) : ComplexMatrix = m * Complex(x, 0.0)

let unitary (d: int) (random: System.Random) =
    Matrices.HaarIsometry(d, d, random, false)

/// The state in random local bases.
let turned (seed: int) (state: BipartiteState) =
    let random = SplitMix seed
    state.Apply(Channel(unitary state.DimA random), Channel(unitary state.DimB random))

/// A mixture of so many random product states.
let productMixture (dimA: int, dimB: int) (terms: int) (seed: int) =
    let random = SplitMix(seed, terms)
    let draw (d: int) = Matrices.Ginibre(d, 1, random, false)
    let columns = [ for _ in 1..terms -> (draw dimA).KroneckerProduct(draw dimB) ]
    BipartiteState.FromFactor(Floats.matrix (dimA * dimB) terms (fun i j -> columns[j][i, 0]), dimA, dimB)

/// The bound that a result's certificate proves, once it has been written and read again.
let proved (result: Unextendibility.Measures.SeparabilityResult) =
    match Certificate.check (CertificateJson.read (CertificateJson.write (Certificate.ofSeparability result))) with
    | Ok bounds -> bounds.Head
    | Error why -> failwith why

let spectrum (m: ComplexMatrix) =
    m.Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Hermitian).EigenValues
    |> Seq.map _.Real
    |> Seq.sort
    |> Seq.toArray

/// The exact value of a matrix of doubles, each of which is 0 or above 2⁻²⁰⁰.
let internal exactly (m: ComplexMatrix) = Floats.round (2.0 ** 256.0) m

/// Fractions below and above 2^x = Σ (x·ln 2)^j/j!, for 0 ≤ x ≤ 32, far closer together than a double resolves.
let internal powerOfTwo (x: float) : Rational * Rational =
    let ln2 = (Rational.tryParse "0.6931471805599453094172321214581765680755").Value
    let y = Floats.toRational x * ln2

    let below =
        [ 1..150 ]
        |> List.scan (fun term j -> Rational.down (1I <<< 160) (term * y / Rational.ofInt j)) 1Q
        |> List.sum

    below, below * (1Q + Rational.Of(1I, 1I <<< 100))
