using Unextendibility.LinearAlgebra;

namespace Unextendibility.Programs;

/// <summary>One variable of <see cref="Admm"/>: its X, and the cells of its blocks and then of its conditions.</summary>
/// <param name="variable">The variable.</param>
/// <param name="cells">Those cells.</param>
/// <param name="weight">The rows of X, as a share of those of the first variable's.</param>
internal sealed class AdmmPart(Variable variable, AdmmCell[] cells, double weight)
{
    // A shifted X stays so far from singular, which spares it the repair of a proof.
    private const double Clearance = 1e-11;

    // Σ T*T is this multiple of the identity, since each map is an isometry on the blocks that it reads.
    private readonly double cover =
        variable.Cone.PositiveMaps.Sum(map =>
            map.All.Sum(term => map.IsDiagonal(term.Slot) ? term.Value * term.Value : 0)
        ) / variable.Cone.Lift.Basis.Size;
    private readonly double[] move = new double[variable.Cone.Lift.Basis.Count];

    public Cone Cone => variable.Cone;

    public Lift Lift => Cone.Lift;

    public int Sign => variable.Sign;

    public AdmmCell[] Cells => cells;

    public double Weight => weight;

    public double Stiffness => weight * cover;

    public double[] X { get; } = new double[variable.Cone.Lift.Basis.Count];

    /// <summary>The best X if there were no equation.</summary>
    public double[] Pull(double softness)
    {
        Lift.Basis.SetIdentity(-softness * variable.Price / Stiffness, X);
        foreach (var cell in cells)
            cell.AddPull(1 / cover, X);
        return X;
    }

    /// <summary>Moves X onto the equation, and leaves each T(X) − V₊ as that cell's step.</summary>
    public void Push(double[] shift)
    {
        Lift.AddImage(shift, Sign / Stiffness, X);
        foreach (var cell in cells)
            cell.SetStep(X);
    }

    /// <summary>The marginal of scale·x.</summary>
    public double[] Marginal(double[] x, double scale) => Array.ConvertAll(Lift.MarginalOf(x), entry => scale * entry);

    /// <summary>How much <see cref="Push"/> would add to the left side of the equation.</summary>
    public double[] Response(double[] shift)
    {
        Array.Clear(move);
        Lift.AddImage(shift, 1 / Stiffness, move);
        return Lift.MarginalOf(move);
    }

    public double Square(int sign) => weight * cells.Sum(cell => cell.Square(sign));

    /// <summary>Price·I − Σ T*(Z), over the cells from this one on.</summary>
    public double[] Slack(double penalty, int first)
    {
        double[] slack = Lift.Basis.Identity(variable.Price);
        foreach (var cell in cells.AsSpan(first))
            cell.AddNegative(penalty * weight, slack);
        return slack;
    }

    /// <summary>By how much the top eigenvalue of Sign·L(W) + Σ T*(Z) exceeds the price, over the conditions.</summary>
    public double Excess(double[] w, double penalty)
    {
        double[] slack = Slack(penalty, Cone.Blocks.Count);
        Lift.AddImage(w, -Sign, slack);
        return -cells.Take(Cone.Blocks.Count).Min(cell => cell.Least(slack));
    }

    /// <summary>The white noise that makes this cell's T(X) positive, in units of the first variable's I.</summary>
    public double Need(int cell) =>
        weight
        * (Clearance - Math.Min(0, cells[cell].Least(X)))
        * (cell < Cone.Blocks.Count ? 1 : Cone.Conditions[cell - Cone.Blocks.Count].Repair);

    /// <summary>The blocks of X with so much white noise, or null if that leaves one singular.</summary>
    public BlockFactor[]? Shifted(double noise, Arena memory)
    {
        Mat?[] factors = [.. cells.Take(Cone.Blocks.Count).Select(cell => cell.Factor(X, noise / weight, memory))];
        return factors.Any(f => f is null)
            ? null
            : [.. Cone.Blocks.Zip(factors, (block, f) => new BlockFactor(block, f!.Value))];
    }
}
