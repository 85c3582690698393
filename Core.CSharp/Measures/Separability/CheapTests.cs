using Unextendibility.LinearAlgebra;
using Unextendibility.Programs;
using Unextendibility.Quantum;
using Unextendibility.Sets;

namespace Unextendibility.Measures;

/// <summary>What a few eigendecompositions say about a state: the partial transposes, realignment and the ranks.</summary>
internal sealed class CheapTests
{
    // Eigenvalues count as zero below each of these in turn, from a computed state to one printed with few digits.
    private static readonly double[] RankThresholds = [1e-13, 1e-10, 1e-7, 1e-4];
    private readonly MultipartiteState state;
    private readonly (int Number, int[] Transposed, ComplexVector Vector)? mostNegative;

    public CheapTests(MultipartiteState state, SeparableSet set, CancellationToken stop)
    {
        var rho = (this.state = state).LastCut.Rho;
        List<double[]> spectra = [rho.FastEigen().Values];
        double least = double.PositiveInfinity;
        foreach (var sides in set.IsPpt ? SeparableSet.Cuts(state.Dims.Count) : [])
        {
            var (values, vectors) = Operators.PartialTranspose(rho, [.. state.Dims], sides[1]).FastEigen();
            if (values[0] < least)
                (least, mostNegative) = (values[0], (spectra.Count, sides[1], vectors.Column(0)));
            spectra.Add(values);
            if (stop.IsCancellationRequested)
                break;
        }

        least = Math.Min(least, spectra[0][0]);
        Floor = -rho.RowCount * least;
        int Rank(double threshold) => spectra.Max(values => values.Count(p => p - least > threshold));
        LowRanks = [.. RankThresholds.Select(Rank).Where(rank => rank > 0 && rank < rho.RowCount).Distinct()];
    }

    /// <summary>The least s at which ρ + s·I/n and the partial transposes that the set needs are positive.</summary>
    public double Floor { get; }

    /// <summary>The greatest rank of those matrices there, which is the fewest terms that a decomposition can have.</summary>
    public int[] LowRanks { get; }

    public void OfferTranspose(Bracket bracket)
    {
        if (
            mostNegative is not var (number, transposed, v)
            || TransposeBound.Of(state, v, transposed) is not { Value: > 0 } white
        )
            return;
        // That bound is for white noise. For another the witness is scaled anew, and its multiplier with it.
        var (value, w, scale) = bracket.Noise.HoldsTheSet
            ? Scaled(bracket, white.Witness.ToRowMajorArray(), 0)
            : (white.Value, white.Witness, 1);
        var multiplier = new CutPiece(
            1,
            number,
            [.. Enumerable.Range(0, v.Count)],
            v.ToColumnMatrix() * Math.Sqrt(v.Count * scale)
        );
        bracket.Offer(new Detection(value, 1, w, new([], w, w * 0, [], [multiplier])));
    }

    /// <summary>Plain, then filtered, and then filtered with the noise that it has shown to be needed.</summary>
    public void OfferRealignment(Bracket bracket, CancellationToken stop)
    {
        if (bracket.Set.MostRealigned is not { } r || state.Dims.Min() <= r)
            return;
        int n = state.LastCut.Dimension;
        for (int pass = 0; pass < 3 && !stop.IsCancellationRequested && (pass < 2 || bracket.Lower is not null); pass++)
        {
            var noisy =
                state.LastCut.Rho
                + Matrices.Identity(n) * (pass < 2 || bracket.Noise.HoldsTheSet ? 0 : bracket.Bounds.Lower / n);
            if (Realignment.Of(noisy, state.Dims[0], state.Dims[1], r, filtered: pass > 0) is not { } test)
                continue;
            var (slots, level) = RealignmentBound.Witness(test, r);
            var (value, w, scale) = Scaled(bracket, slots, level);
            if (value > 0)
                bracket.Offer(new Detection(value, 1, w, new([], w, w * 0, [], []), test.Times(scale)));
        }
    }

    // The bound from a W with this level on the set, the feasible witness, and the factor that W has in it. A level of −W
    // on all states holds on any noise.
    private (double Value, ComplexMatrix Witness, double Scale) Scaled(Bracket bracket, Complex[] w, double level)
    {
        var (space, noise) = (new Space(state.Dims, complex: true), bracket.Noise);
        var reduction = new Reduction(space.AllStates, new(0), state.LastCut.Rho.ToRowMajorArray());
        var problem = new Problem(reduction, StateSet.Parties(state.Dims.Select(_ => 1)), noise);
        var matrix = Matrices.FromRows(w);
        double guess = noise.HoldsTheSet ? matrix.FastEigen().Values[0] : matrix.Trace().Real / space.Size,
            least = -problem.NoiseCone.Level(w, -1, new(-guess));
        var bound = Bounds.Lower(problem, w, level, least);
        return (bound.Value, Matrices.FromRows(bound.Witness), (noise.Top - noise.Bottom) / (level - least));
    }
}
