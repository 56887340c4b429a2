# Writes rows.csv, in expected.tsv what R's glm makes of each formula, and in values.tsv what R makes
# of each value on the rows of cells.csv: Rscript make.R
library(splines)
set.seed(2)
n <- 400
rows <- data.frame(
  id = seq_len(n),
  age = sample(18:80, n, replace = TRUE),
  educ = sample(c(8, 12, 12, 12, 14, 16, 18), n, replace = TRUE),
  income = round(exp(rnorm(n, 10, 1.5))),
  race = sample(1:3, n, replace = TRUE),
  sex = sample(c("f", "m"), n, replace = TRUE),
  is.married = rbinom(n, 1, 0.5)
)
rows$d <- with(rows, rbinom(n, 1, plogis((age - 50) / 40 * (race - 1.5) + (sex == "f") / 2 + log(income) / 4 - 2.7)))
rows$y <- with(rows, round(d + age / 30 + race / 2 + rnorm(n), 3))
write.csv(rows, "rows.csv", row.names = FALSE, quote = FALSE)

formulas <- c(
  "age*educ + I(age^2) + factor(race) - id",
  ". - id",
  "(age + sex + factor(race))^2 - age:sex",
  "age:factor(race)",
  "sex:factor(race) + educ",
  "sex/factor(race) + age %in% sex",
  "age*sex*factor(race)",
  "age:educ + age:sex",
  "poly(age, 3) + scale(income):sex",
  "poly(age, degree = 2, raw = TRUE):educ + poly(income, 2):sex",
  "splines::ns(income, df = 5) + ns(age, 2):sex",
  "ns(educ, 4) + ns(age, knots = c(30, 60))*is.married",
  "0 + sex + log(income, 2) + age:I(educ > 12 & !is.married)",
  "I(-(age - 40)^2/100) + pmax(educ, 12) + ifelse(race %in% c(1, 3), age %% 7, age %/% 9)",
  "bs(age) + splines::bs(income, df = 5):sex",
  "bs(age, knots = c(30, 50), degree = 2) + bs(log(income), 3, degree = 1)",
  "ns(age, knots = quantile(age, c(0.35, 0.65)), Boundary.knots = quantile(age, c(0.05, 0.95)))",
  "bs(income, knots = quantile(income, probs = 1:2/3)) + ns(age, 3, Boundary.knots = c(25, 70))",
  "cut(age, c(17, 30, 50, Inf))*sex + cut(educ, seq(8, 20, 4), right = FALSE, labels = FALSE)",
  "cut(age, 4)*sex + cut(income, quantile(income), include.lowest = TRUE)",
  "cut(age, c(-Inf, median(age), Inf), right = FALSE):educ + cut(income, 9, labels = FALSE)",
  "cut(educ, unique(quantile(educ, seq(0, 1, 0.2))), include.lowest = TRUE) + factor(cut(age, 3, FALSE))",
  "interaction(sex, race) + age:interaction(factor(is.married), cut(educ, c(0, 12, 20)), drop = TRUE)"
)
covariates <- rows[names(rows) != "y"]
expected <- do.call(rbind, lapply(formulas, function(right) {
  fit <- glm(as.formula(paste("d ~", right)), binomial, covariates, control = list(epsilon = 1e-10))
  p <- fitted(fit)
  hajek <- weighted.mean(rows$y, rows$d / p) - weighted.mean(rows$y, (1 - rows$d) / (1 - p))
  data.frame(right, rank = fit$rank, logLik = c(logLik(fit)), hajek)
}))
write.table(expected, "expected.tsv", sep = "\t", quote = FALSE, row.names = FALSE)

# The scores of SavedTermsTest.
fit <- glm(d ~ bs(age, knots = quantile(age, 0.5)) + cut(income, c(0, 1e4, Inf)) + interaction(sex, race), binomial, rows)
fresh <- data.frame(age = c(10, 47, 95), sex = c("f", "m", "m"), income = c(5e3, 2e4, 9e5), race = 1:3)
print(suppressWarnings(predict(fit, fresh, type = "response")), digits = 12)
# cut(age, 2) breaks at 49, and a saved model keeps that break.
print(predict(glm(d ~ I(age > 49) + sex, binomial, rows), fresh, type = "response"), digits = 12)

cells <- data.frame(
  x = c(0.15, 0.25, 0.35, 2.675, 1, -7, 0, 1000, 2.5, -0.45, 125, 5.015, 0.3, NA),
  k = c(1, 2, 0, 3, -2, 4, 0, 7, 2, NA, -1, 2, 1, 1),
  s = c("B21", "O'Brien", "abcdef", "x", "B12", "B22", "hello", "a b", "ZZ", "q1", "B21", NA, "zip", "end")
)
write.csv(cells, "cells.csv", row.names = FALSE, na = "", quote = FALSE)
values <- c(
  "round(x)", "round(x, 1)", "round(x, digits = 2)", "round(x, -1)", "round(x, k)", "round(x * 1.1, 3)",
  "x %% 0.1", "x %% k", "-x %% 3", "x %/% 0.1", "x %/% k", "(x * 1e14) %% 7",
  "substr(s, 2, 2)", "substr(s, 1, 2)", "substr(s, k, 3)", "substr(s, 2, k)", "substring(s, 2)",
  "substring(s, first = k, last = 4)", "nchar(toupper(s))",
  "k %in% c(1, NA)", "k %in% c(-2:0, 7)", "s %in% c('B21', \"O'Brien\")", "!k %in% 2", "x * !k",
  "floor(sqrt(x))", "ceiling(x^0.5)", "is.na(sqrt(x))", "as.integer(sqrt(x))", "trunc(x)",
  "pmax(sqrt(x), 1)", "pmin(x, k, 2)", "pmax(x, k, na.rm = TRUE)", "pmax(log(x), -5)",
  "log(x) < 0", "x / k > 1", "is.na(x / k)", "floor(log(abs(x) + (x == 0), 10))", "log(base = 2, 8 * pi)",
  "ifelse(k, no = 1, yes = x)", "sign(x) * atan2(x, k) + expm1(k) + tanh(x)",
  "cut(x, c(0, 1, 125))", "cut(x, c(0, 1, 125), include.lowest = TRUE)",
  "cut(x, c(125, 1, -Inf), right = FALSE, include.lowest = TRUE)", "cut(k, 0:3, c('a', 'b', 'a'))",
  "as.numeric(cut(x, seq(0, 1, 0.1)))"
)
shown <- sapply(values, function(value) {
  found <- rep_len(as.vector(suppressWarnings(eval(str2lang(value), cells))), nrow(cells))
  paste(ifelse(is.na(found), "NA", if (is.numeric(found)) sprintf("%.17g", found) else found), collapse = "|")
})
write.table(data.frame(values, shown), "values.tsv", sep = "\t", quote = FALSE, row.names = FALSE)
