using Unextendibility.Solver;

namespace Unextendibility.Programs;

/// <summary>
/// The block-diagonal matrix X behind a member σ of a cone, as a vector of unknowns, with the map L for which
/// tr(L(W)·X) = tr(Wσ). The adjoint of L takes X to σ, its marginal.
/// </summary>
internal sealed class Lift
{
    // Conjugate gradients need a step for each distinct singular value of L. Each copied party doubles their number.
    private const int MostSteps = 256;

    /// <param name="space">Where W and σ live.</param>
    /// <param name="terms">The terms of L.</param>
    /// <param name="classes">For each row of X, a label of its block.</param>
    public Lift(Space space, List<Term> terms, int[] classes)
    {
        var outer = space.Basis;
        (Basis, Terms) = (new(classes.Length, outer.IsComplex, classes), terms);
        Own = [.. SparseMap.Identity(Basis).Select(part => part.Map)];
        Marginal = [.. outer.Elements.Select(_ => new List<(int, double)>())];
        foreach (var (slot, row, column, value) in terms)
        {
            // An entry off the diagonal is 1/√2 times its coordinates.
            bool diagonal = slot % (outer.Size + 1) == 0;
            int s = outer.IndexOf(slot),
                t = Basis.IndexOf(Math.Min(row, column) * Basis.Size + Math.Max(row, column));
            Marginal[s].Add((t, value * Math.Sqrt((diagonal ? 1.0 : 2) / (row == column ? 1 : 2))));
            if (outer.IsComplex && !diagonal && row != column)
                Marginal[s + 1].Add((t + 1, value * Math.Sign(column - row)));
        }
    }

    /// <summary>The basis of X.</summary>
    public HermitianBasis Basis { get; }

    /// <summary>For each block, the map that copies it out of X.</summary>
    public SparseMap[] Own { get; }

    public List<Term> Terms { get; }

    /// <summary>Each coordinate of the marginal, as a sum over coordinates of X.</summary>
    public List<(int Element, double Coefficient)>[] Marginal { get; }

    /// <summary>These blocks along the diagonal, in order.</summary>
    public static Lift Of(Space space, IReadOnlyList<Block> blocks)
    {
        List<Term> terms = [];
        List<int> classes = [];
        foreach (var (i, block) in blocks.Index())
        {
            foreach (var (slot, row, column, value) in block.Map.Terms(space.Basis.Slots))
                terms.Add(new(slot, classes.Count + row, classes.Count + column, value));
            classes.AddRange(Enumerable.Repeat(i, block.Map.Size));
        }

        return new(space, terms, [.. classes]);
    }

    /// <summary>The coordinates of L(W), from those of W.</summary>
    public double[] Image(double[] w)
    {
        double[] x = new double[Basis.Count];
        AddImage(w, 1, x);
        return x;
    }

    /// <summary>x += scale·L(W).</summary>
    public void AddImage(double[] w, double scale, double[] x)
    {
        for (int s = 0; s < w.Length; s++)
            foreach (var (element, coefficient) in Marginal[s])
                x[element] += scale * coefficient * w[s];
    }

    /// <summary>The coordinates of the marginal, from those of X.</summary>
    public double[] MarginalOf(double[] x)
    {
        double[] marginal = new double[Marginal.Length];
        for (int s = 0; s < marginal.Length; s++)
            foreach (var (element, coefficient) in Marginal[s])
                marginal[s] += coefficient * x[element];
        return marginal;
    }

    /// <summary>The v that a positive combination of maps L*·L takes to this marginal, by conjugate gradients.</summary>
    public static double[] Solve(double[] marginal, Func<double[], double[]> gram)
    {
        double[] v = new double[marginal.Length],
            miss = [.. marginal],
            direction = [.. marginal];
        double square = Dot(miss, miss),
            enough = 1e-26 * square;
        for (int step = 0; step < MostSteps && square > enough; step++)
        {
            double[] image = gram(direction);
            double before = square,
                length = before / Dot(direction, image);
            for (int s = 0; s < v.Length; s++)
                (v[s], miss[s]) = (v[s] + length * direction[s], miss[s] - length * image[s]);
            square = Dot(miss, miss);
            for (int s = 0; s < v.Length; s++)
                direction[s] = miss[s] + square / before * direction[s];
        }

        return v;
    }

    private static double Dot(double[] u, double[] v)
    {
        double sum = 0;
        for (int s = 0; s < u.Length; s++)
            sum += u[s] * v[s];
        return sum;
    }
}
