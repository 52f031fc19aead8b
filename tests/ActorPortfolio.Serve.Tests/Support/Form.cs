namespace ActorPortfolio.Serve.Tests.Support;

/// <summary>A multipart form, as a client builds one.</summary>
public sealed class Form : MultipartFormDataContent
{
    public static Form OfPrices(string? options = null)
    {
        var form = new Form().Example("data", "prices.csv");
        return options is null ? form : form.Text("options", options);
    }

    public Form Text(string field, string text)
    {
        Add(new StringContent(text), field);
        return this;
    }

    public Form File(string field, string name, string content)
    {
        Add(new StringContent(content), field, name);
        return this;
    }

    public Form Example(string field, string name) =>
        File(field, name, System.IO.File.ReadAllText(Examples.PathOf(name)));
}
