using System.Globalization;
using System.Text.Json;
using ActorPortfolio.Numerics;
using ActorPortfolio.Orders;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Orders;

/// <summary>The trades that <c>--budget</c> asks for, shown with their portfolio.</summary>
internal sealed class OrderView(OrderList list) : IResultView
{
    // Dividing by this one strips a decimal's trailing zeros.
    private const decimal One = 1.0000000000000000000000000000m;

    public IReadOnlyList<string> Warnings => list.Warnings;

    public void WriteTable(TextWriter output)
    {
        Trades().WriteText(output);
        output.WriteLine();
        Totals().WriteText(output);
    }

    public void WriteCsv(TextWriter output)
    {
        var table = new Table("asset", "action", "price", "held", "trade", "shares", "amount", "cost", "value", "target", "weight", "drift");
        foreach (var order in list.Orders)
        {
            table.Add(
                order.Asset, order.Action, Exact(order.Price), Exact(order.Held), Exact(order.Trade), Exact(order.Shares), Exact(order.Amount), Exact(order.Cost),
                Exact(order.Value), Cell.Percent(order.Target), Cell.Percent(order.Weight), Cell.Percent(order.Drift));
        }

        table.WriteCsv(output);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        Write("budget", list.Budget);
        Write("invested", list.Invested);
        Write("long", list.Longs);
        Write("short", list.Shorts);
        Write("costs", list.Costs);
        Write("cash", list.Cash);
        json.WriteNumber("cashTarget", list.CashTarget);
        Write("lotSize", list.LotSize);
        json.WriteNumber("drift", list.Drift);
        json.WriteStartArray("trades");
        foreach (var order in list.Orders)
        {
            json.WriteStartObject();
            json.WriteString("asset", order.Asset);
            json.WriteString("action", order.Action);
            Write("price", order.Price);
            Write("held", order.Held);
            Write("trade", order.Trade);
            Write("shares", order.Shares);
            Write("amount", order.Amount);
            Write("cost", order.Cost);
            Write("value", order.Value);
            json.WriteNumber("target", order.Target);
            json.WriteNumber("weight", order.Weight);
            json.WriteNumber("drift", order.Drift);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();

        void Write(string name, decimal? value)
        {
            if (value is { } number)
            {
                json.WriteNumber(name, number / One);
            }
            else
            {
                json.WriteNull(name);
            }
        }
    }

    public void AddTo(ReportPage page) =>
        page.Section("Orders", "Whole lots at the last prices in the data. Drift is the weight that they give less the target.").Table(Trades()).Table(Totals());

    private static Cell Exact(decimal? value, string format = "#,0.########") =>
        value is { } number ? new(number.ToString(format, CultureInfo.InvariantCulture), (number / One).ToString(CultureInfo.InvariantCulture), true) : Cell.Missing;

    private Table Trades()
    {
        var table = new Table(Kept<string>(["Order", "Asset", "Shares", "Price", "Amount", "Before", "After", "Target", "Weight", "Drift"]));
        var priceFormat = list.Orders.Any(order => order.Price < 1) ? "N6" : "N2";
        foreach (var order in list.Orders)
        {
            table.Add(Kept<Cell>(
            [
                order.Action, order.Asset, order.Trade is { } trade ? Exact(Math.Abs(trade)) : Cell.Missing with { Shown = "all" }, Exact(order.Price, priceFormat),
                Cell.Money(Math.Abs(order.Amount)), Exact(order.Held), Exact(order.Shares), Cell.Percent(order.Target), Cell.Percent(order.Weight), Cell.Percent(order.Drift),
            ]));
        }

        return table;

        // Before and After say nothing new when all is bought from cash.
        T[] Kept<T>(T[] row) => list.HasHoldings ? row : [.. row[..5], .. row[7..]];
    }

    private Table Totals()
    {
        var totals = new Table().Add("Budget", Cell.Money(list.Budget));
        if (list.Shorts > 0)
        {
            totals.Add("Long positions", Cell.Money(list.Longs)).Add("Cash from short sales", Cell.Money(list.Shorts));
        }
        else
        {
            totals.Add("Invested", Cell.Money(list.Invested));
        }

        totals.Add("Costs", Cell.Money(list.Costs));
        totals.Add(list.Cash < 0 ? "Borrowed" : "Cash left", Cell.Money(Math.Abs(list.Cash)));
        if (Math.Abs(list.CashTarget) > Tolerances.CheckedBreach)
        {
            totals.Add("Weight of cash", $"{Cell.Percent(list.CashWeight)}, target {Cell.Percent(list.CashTarget)}");
        }

        return totals.Add("Drift from the target", Cell.Percent(list.Drift));
    }
}
