using System.Runtime.Intrinsics;

namespace ActorPortfolio.Core.Tests.Mandates;

/// <summary>
/// The ellipsoid method with deep cuts. It needs only values and subgradients, and shares nothing with the product's
/// solvers; neither bad scaling nor a singular matrix troubles it.
/// </summary>
internal static class Ellipsoid
{
    private const int MostCuts = 6000;

    /// <summary>Visits points within a ball until none is left at which a convex function is at most zero.</summary>
    /// <param name="centre">The ball's centre.</param>
    /// <param name="dimensions">The number of lanes in use.</param>
    /// <param name="radius">Its radius.</param>
    /// <param name="excess">The function. It may rise from call to call, as better points are found.</param>
    public static void Exhaust(
        Vector512<double> centre, int dimensions, double radius, Func<Vector512<double>, Dual> excess)
    {
        // Any ellipsoid in two dimensions holds the interval of a problem in one.
        var size = Math.Max(dimensions, 2);
        var axes = new Vector512<double>[size];
        for (var axis = 0; axis < size; axis++)
        {
            axes[axis] = Vector512<double>.Zero.WithElement(axis, radius);
        }

        var along = new double[size];
        for (var cut = 0; cut < MostCuts; cut++)
        {
            var (value, slopes) = excess(centre);
            for (var axis = 0; axis < size; axis++)
            {
                along[axis] = Vector512.Dot(axes[axis], slopes);
            }

            var reach = Math.Sqrt(along.Sum(part => part * part));
            var depth = Math.Max(value, 0) / reach;
            if (!(depth < 1))
            {
                return;
            }

            var step = Vector512<double>.Zero;
            for (var axis = 0; axis < size; axis++)
            {
                step += axes[axis] * (along[axis] / reach);
            }

            centre -= step * ((1 + (size * depth)) / (size + 1));
            var across = size * Math.Sqrt((1 - (depth * depth)) / ((size * size) - 1));
            var lengthwise = size * (1 - depth) / (size + 1);
            for (var axis = 0; axis < size; axis++)
            {
                axes[axis] = (axes[axis] * across) + (step * ((lengthwise - across) * along[axis] / reach));
            }
        }
    }
}
