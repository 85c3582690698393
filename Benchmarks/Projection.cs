using Unextendibility.LinearAlgebra;
using static Unextendibility.Benchmarks.Harness;

namespace Unextendibility.Benchmarks;

/// <summary>
/// Three ways to find the negative part of a Hermitian matrix V, on one core. As in a step of ADMM, about a fifth of the
/// eigenvalues are negative, and V has moved by a few percent since the last time.
/// </summary>
internal static class Projection
{
    private const double Move = 0.03;

    // The iteration of products gets the sign of every eigenvalue above this share of the largest.
    private const double Resolution = 1e-3;

    public static void Run()
    {
        Heading(
            "The projection",
            "Rows",
            "Eigensolver",
            "The same in single precision",
            "Warm-started partial one",
            "Iteration of products"
        );
        foreach (int n in (int[])[216, 550])
        {
            using var arena = new Arena();
            var random = new SplitMix(1);
            Mat Draw()
            {
                var m = arena.Matrix(n, n, complex: true);
                m.Set(Matrices.Ginibre(n, n, random, real: false).HermitianPart());
                m.Set(m, Math.Sqrt(n / m.Dot(m)));
                return m;
            }

            // The eigenvalues fill [−2, 2] before the shift.
            Mat last = Draw(),
                v = Draw();
            last.AddIdentity(1);
            v.SetSum(1, last, Move, v);
            Mat exact = ByEigenvectors(arena, v),
                lowest = Lowest(arena, last, n / 4 & ~7);
            string Time(Func<Arena, Mat> project)
            {
                double error = 0;
                double Once()
                {
                    using var scratch = new Arena();
                    Mat found = default;
                    double seconds = Seconds(() => found = project(scratch));
                    found.SetSum(1, found, -1, exact);
                    error = Math.Sqrt(found.Dot(found) / exact.Dot(exact));
                    return seconds;
                }

                return Show(Enumerable.Range(0, 5).Min(_ => Once())) + (error > 0 ? $", off by {error:0e0}" : "");
            }

            Row(
                $"{n}",
                Time(a => ByEigenvectors(a, v)),
                Time(a => Gram(a, Lowest(a, v, rough: true))),
                Time(a => FromLast(a, v, lowest)),
                Time(a => ByProducts(a, v))
            );
        }
    }

    private static Mat Product(Arena arena, in Mat a, in Mat b, Form form = Form.General)
    {
        var c = arena.Matrix(form.HasFlag(Form.AdjointA) ? a.Columns : a.Rows, b.Columns, complex: true);
        Gemm.Multiply(a, b, c, form);
        return c;
    }

    private static Mat Gram(Arena arena, in Mat f) => Product(arena, f, arena.Adjoint(f), Form.Hermitian);

    // So many of the lowest eigenvectors. With no count, an F with F·F† = −V₋.
    private static Mat Lowest(Arena arena, in Mat v, int? count = null, bool rough = false)
    {
        var eigen = IEigensolver.For(arena, v, rough);
        eigen.Decompose(v);
        var rising = Enumerable.Range(0, v.Rows).OrderBy(i => eigen.Values[i]);
        int[] chosen = [.. rising.Take(count ?? eigen.Values.Count(x => x < 0))];
        var f = arena.Matrix(v.Rows, chosen.Length, complex: true);
        eigen.Vectors(chosen, x => count is null ? Math.Sqrt(-x) : 1, f);
        return f;
    }

    private static Mat ByEigenvectors(Arena arena, in Mat v) => Gram(arena, Lowest(arena, v));

    // One Rayleigh–Ritz step on the last eigenvectors Q and on V·Q.
    private static Mat FromLast(Arena arena, in Mat v, in Mat q)
    {
        Mat span = arena.Matrix(q.Rows, 2 * q.Columns, complex: true),
            inverse = arena.Matrix(span.Columns, span.Columns, complex: true);
        for (int i = 0; i < q.Rows; i++)
        for (int j = 0; j < q.Columns; j++)
            span[i, j] = q[i, j];
        Gemm.Multiply(v, q, span.Window(0, q.Columns, q.Rows, q.Columns), Form.Accumulate);
        var overlap = Product(arena, span, span, Form.AdjointA | Form.Hermitian);
        if (!Cholesky.TryFactor(overlap))
            throw new InvalidOperationException("The subspace is singular.");
        Cholesky.Invert(overlap, inverse);
        Mat basis = Product(arena, span, inverse, Form.UpperB),
            small = Product(arena, basis, Product(arena, v, basis), Form.AdjointA | Form.Hermitian);
        return Gram(arena, Product(arena, basis, Lowest(arena, small)));
    }

    // −V₋ = (V·sign V − V)/2. The sign comes from X ← αX(3 − α²X²)/2, with the α that lifts the least eigenvalue most.
    private static Mat ByProducts(Arena arena, in Mat v)
    {
        var x = arena.Matrix(v.Rows, v.Rows, complex: true);
        x.Set(v, 1 / 3.1);
        for (double least = Resolution; least < 1 - Resolution; )
        {
            double alpha = Math.Sqrt(3 / (1 + least + least * least));
            var square = Product(arena, x, x, Form.Hermitian);
            square.Set(square, -alpha * alpha * alpha / 2);
            square.AddIdentity(1.5 * alpha);
            x = Product(arena, x, square, Form.Hermitian);
            least *= alpha * (3 - alpha * alpha * least * least) / 2;
        }

        var part = Product(arena, v, x, Form.Hermitian);
        part.SetSum(0.5, part, -0.5, v);
        return part;
    }
}
