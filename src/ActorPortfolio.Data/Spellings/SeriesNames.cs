namespace ActorPortfolio.Data.Spellings;

/// <summary>Names of series that stand beside assets in a table, but cannot be bought.</summary>
internal static class SeriesNames
{
    private static readonly HashSet<string> Indices = SetOf("""
        index indice benchmark bench bmk market mkt spx sp500 snp500 spxt sp500tr gspc dji djia ndx nasdaq100 ixic
        rut russell2000 vix ftse ftse100 gdaxi dax40 fchi cac40 stoxx50e stoxx600 eurostoxx50 ibex35 n225 nikkei
        nikkei225 topix hsi hangseng csi300 kospi nifty nifty50 sensex bsesn axjo asx200 jkse ibov ibovespa bvsp mxx
        ipsa merv merval msciworld vwretd ewretd sprtrn 沪深300 中证500 上证综指 深证成指 日経平均 日経225
        """);

    private static readonly HashSet<string> Rates = SetOf("""
        irx fvx tnx tyx tb3ms tb4wk dtb3 dtb6 dff fedfunds sofr sonia eonia effr riskfree riskfreerate rfr rfrate
        tbill tbills cetes cetes28 tiie selic 无风险利率 無リスク金利
        """);

    public static bool IsIndex(string name)
    {
        if (name.Length <= 2 || IsRate(name))
        {
            return false;
        }

        var isCalledIndex = name.EndsWith(" index", StringComparison.OrdinalIgnoreCase)
            || name.EndsWith("指数", StringComparison.Ordinal)
            || name.StartsWith("benchmark", StringComparison.OrdinalIgnoreCase);
        return name[0] == '^' || Indices.Contains(LettersOf(name)) || (isCalledIndex && !IsFund(name));
    }

    /// <summary>Whether it names an interest rate or a yield. RF alone is also a bank's ticker.</summary>
    public static bool IsRate(string name)
    {
        var letters = LettersOf(name);
        var isTreasury = letters is ['d', 'g', 's', >= '0' and <= '9', ..]
            or [>= 'a', >= 'a', >= '1' and <= '9', 'y'] or [>= 'a', >= 'a', >= '1' and <= '9', '0', 'y'];

        // In capitals, a short word such as RATE is a ticker.
        var mayBeWords = name.Length > 4 || (name.Length == 4 && name.Any(char.IsLower));
        return isTreasury || Rates.Contains(letters)
            || (mayBeWords && Words.Says(name, "yield yields ytm rate libor euribor tasa taux") && !IsFund(name));
    }

    private static bool IsFund(string name) =>
        Words.Says(name, "fund etf trust high floating dividend equity plc inc admiral");

    private static string LettersOf(string name) => Vocabulary.Key(name, dropNoise: false);

    private static HashSet<string> SetOf(string words) =>
        new(words.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries), StringComparer.Ordinal);
}
