namespace ActorPortfolio.Reports.Charts;

internal static class Palette
{
    public const string Blue = "#1f5fa8";
    public const string Orange = "#e08a1e";
    public const string Red = "#c8372d";
    public const string Purple = "#7d5fb2";
    public const string Sand = "#e4dcc8";
    public const string Black = "#1b2430";
    public const string Grey = "#a3adba";
    public const string Text = "#3d4856";
    public const string Grid = "#e6eaf0";

    private static readonly string[] Distinct =
    [
        Blue, Orange, "#2a9d7c", Red, Purple, "#5bb4e5",
        "#8c6239", "#d977ac", "#a9b531", "#173a5e", "#f2c94c", "#7fcdb4",
    ];

    public static int Count => Distinct.Length;

    public static string At(int index) => Distinct[index % Distinct.Length];
}
