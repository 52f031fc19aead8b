using MathNet.Numerics.LinearAlgebra;

namespace ActorPortfolio.Core.Tests.Exact;

/// <summary>A plain primal-dual method for min ½z'Qz + c'z with Gz ≤ h and Az = b: an oracle that shares nothing with the product.</summary>
internal static class InteriorPoint
{
    public static Vector<double> Solve(Matrix<double> q, Vector<double> c, Matrix<double> g, Vector<double> h, Matrix<double> a, Vector<double> b)
    {
        var (n, vector) = (c.Count, Vector<double>.Build);
        var (z, y, slack, dual) = (vector.Dense(n), vector.Dense(b.Count), vector.Dense(h.Count, 1), vector.Dense(h.Count, 100));

        // Rounding spoils the last steps on a singular problem, so the point with the least error is the answer.
        var (best, leastError) = (z, double.PositiveInfinity);
        for (var iteration = 0; iteration < 80 && leastError > 1e-12; iteration++)
        {
            var gap = slack * dual / h.Count;
            var primalMiss = (g * z) + slack - h;
            var dualMiss = (q * z) + c + g.TransposeThisAndMultiply(dual) + a.TransposeThisAndMultiply(y);
            var error = gap + primalMiss.InfinityNorm() + (1e-3 * dualMiss.InfinityNorm());
            (best, leastError) = error < leastError ? (z, error) : (best, leastError);

            // Slack rows are folded into the curvature. Tight ones would swamp it, so they stay equations of their own.
            int[] tight = [.. Enumerable.Range(0, h.Count).Where(row => dual[row] > 1e4 * slack[row])];
            var ratio = dual.PointwiseDivide(slack);
            var pull = (0.15 * gap / slack) - dual + ratio.PointwiseMultiply(primalMiss);
            var folded = g.MapIndexed((row, _, entry) => tight.Contains(row) ? 0 : entry);
            var equations = Matrix<double>.Build.DenseOfRowVectors([.. a.EnumerateRows(), .. tight.Select(g.Row)]);
            var give = Matrix<double>.Build.DenseOfDiagonalArray([.. b.Select(_ => 0.0), .. tight.Select(row => -1 / ratio[row])]);
            var system = (q + folded.TransposeThisAndMultiply(g.MapIndexed((row, _, entry) => entry * ratio[row]))).Append(equations.Transpose()).Stack(equations.Append(give));
            var step = system.LU().Solve(vector.Dense([.. -(dualMiss + folded.TransposeThisAndMultiply(pull)), .. b - (a * z), .. tight.Select(row => -pull[row] / ratio[row])]));
            if (!step.All(double.IsFinite))
            {
                break;
            }

            var slackStep = -primalMiss - (g * step.SubVector(0, n));
            var dualStep = pull + ratio.PointwiseMultiply(g * step.SubVector(0, n));
            for (var i = 0; i < tight.Length; i++)
            {
                dualStep[tight[i]] = step[n + b.Count + i];
            }

            var length = Math.Min(1, 0.95 * Math.Min(Longest(slack, slackStep), Longest(dual, dualStep)));
            (z, y) = (z + (length * step.SubVector(0, n)), y + (length * step.SubVector(n, b.Count)));
            (slack, dual) = (slack + (length * slackStep), dual + (length * dualStep));
        }

        return best;
    }

    private static double Longest(Vector<double> point, Vector<double> step) =>
        point.Zip(step, (value, change) => change < 0 ? -value / change : double.PositiveInfinity).Min();
}
