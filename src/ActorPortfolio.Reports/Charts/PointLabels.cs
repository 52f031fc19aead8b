using OxyPlot;
using OxyPlot.Annotations;

namespace ActorPortfolio.Reports.Charts;

/// <summary>Names beside dots, in the order given. One that would cover another name or dot tries the other side, then is left out.</summary>
internal sealed class PointLabels(IReadOnlyList<(string Name, double X, double Y)> points) : TransposableAnnotation
{
    private const double Size = 10.5;
    private const double Distance = 7;

    public override void Render(IRenderContext rc)
    {
        var places = points.Select(point => this.Transform(new DataPoint(point.X, point.Y))).ToList();
        var taken = places.ConvertAll(place => new OxyRect(place.X - 3, place.Y - 3, 6, 6));
        foreach (var (point, place) in points.Zip(places))
        {
            var width = TextSizes.WidthOf(point.Name, Size);
            OxyRect[] sides = [new(place.X + Distance, place.Y - (Size / 2), width, Size), new(place.X - Distance - width, place.Y - (Size / 2), width, Size)];
            var side = Array.FindIndex(sides, box => PlotModel.PlotArea.Contains(box.TopLeft) && PlotModel.PlotArea.Contains(box.BottomRight) && !taken.Exists(other => Overlap(box, other)));
            if (side >= 0)
            {
                taken.Add(sides[side]);
                var (anchor, alignment) = side == 0 ? (Distance, HorizontalAlignment.Left) : (-Distance, HorizontalAlignment.Right);
                rc.DrawText(new ScreenPoint(place.X + anchor, place.Y), point.Name, ActualTextColor, ActualFont, Size, FontWeights.Normal, 0, alignment, VerticalAlignment.Middle);
            }
        }
    }

    private static bool Overlap(OxyRect a, OxyRect b) => a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;
}
