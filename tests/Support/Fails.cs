using LanguageExt;

namespace GraphSupOU.Tests;

/// <summary>Asserts that a result is an error with a given code, whose message mentions some things.</summary>
public static class Fails
{
    public static void With<T>(string id, Fin<T> result, params string[] mentions)
    {
        var errors = result.Errors();
        Assert.True(errors.Any(error => error.Code == id), $"Expected the error '{id}', but got {(result.IsSucc ? "a success" : errors)}.");
        Assert.All(mentions, mention =>
            Assert.Contains(mention, string.Join('\n', errors.Where(error => error.Code == id).Select(error => error.Message)))
        );
    }
}
