# Writes expected.csv: the values of the calls in docs/translations.md, found with base R alone.
# Run it from the project's root. It has one call below for each row of that page, in the same order.
#
# The models and the arms' means are one stack of estimating equations, as in Stata's teffects.
# Newton's method solves them with a numerical Jacobian, and the errors are the sandwich's.

people <- read.csv("examples/training.csv")
people$course <- factor(people$course, c("none", "long", "short"))

# Standardised columns suit a numerical Jacobian, and change no fitted value.
design <- function(terms, rows) cbind(1, scale(model.matrix(terms, rows)[, -1]))

jacobian <- function(f, at) {
  sapply(seq_along(at), function(j) {
    step <- replace(0 * at, j, 1e-5)
    (f(at + step) - f(at - step)) / 2e-5
  })
}

effect <- function(estimator, formula, outcome = "earnings", outcome_terms = formula[-2],
                   link = "logit", inverse_link = identity, rows = people, weights = NULL,
                   cluster = NULL, odds_ratio = FALSE) {
  rows <- rows[!is.na(rows[[outcome]]), ]
  arm <- factor(rows[[all.vars(formula)[1]]])
  arms <- nlevels(arm)
  a <- outer(as.integer(arm), 1:arms, "==") + 0
  x <- design(formula[-2], rows)
  w <- design(outcome_terms, rows)
  unit <- max(rows[[outcome]])
  y <- rows[[outcome]] / unit
  v <- if (is.null(weights)) 1 else rows[[weights]]
  part <- rep(c("gamma", "beta", "mean"), c(ncol(x) * (arms - 1), ncol(w) * arms, arms))
  times <- function(factors, columns) do.call(cbind, lapply(data.frame(factors), `*`, columns))

  equations <- function(theta) {
    index <- x %*% matrix(theta[part == "gamma"], ncol(x))
    if (link == "probit") {
      s <- cbind(pnorm(-index), pnorm(index))
      score <- (a[, 2] - s[, 2]) * dnorm(index) / (s[, 1] * s[, 2])
    } else {
      s <- cbind(1, exp(index)) / (1 + rowSums(exp(index)))
      score <- (a - s)[, -1]
    }
    mu <- inverse_link(w %*% matrix(theta[part == "beta"], ncol(w)))
    m <- matrix(theta[part == "mean"], nrow(x), arms, byrow = TRUE)
    v * cbind(
      times(score, x),
      times(a * (y - mu) / if (estimator == "ipwra") s else 1, w),
      switch(estimator,
        "hajek" = a / s * (y - m),
        "hajek-att" = s[, 2] * a / s * (y - m),
        "hajek-atc" = s[, 1] * a / s * (y - m),
        "overlap" = s[, 1] * s[, 2] * a / s * (y - m),
        "regression" = , "ipwra" = mu - m,
        "aipw" = mu - m + a / s * (y - mu),
        "aipw-att" = a[, 2] * (mu - m) + s[, 2] * a / s * (y - mu)))
  }

  total <- function(theta) colSums(equations(theta))
  theta <- numeric(length(part))
  repeat {
    step <- solve(jacobian(total, theta), total(theta))
    theta <- theta - step
    if (max(abs(step)) < 1e-11) break
  }
  influence <- -(equations(theta) %*% t(solve(jacobian(total, theta))))[, part == "mean"]
  if (!is.null(cluster)) {
    influence <- rowsum(influence, rows[[cluster]])
    influence <- influence * sqrt(nrow(influence) / (nrow(influence) - 1))
  }
  m <- theta[part == "mean"]
  influence <- t(t(influence) * if (odds_ratio) 1 / (m * (1 - m)) else unit)
  data.frame(
    arm = levels(arm)[-1],
    estimator,
    estimate = if (odds_ratio) exp(qlogis(m[-1]) - qlogis(m[1])) else unit * (m[-1] - m[1]),
    std_error = sqrt(colSums((influence[, -1, drop = FALSE] - influence[, 1])^2)))
}

few <- trained ~ age + prior
all <- trained ~ age + educ + race + married + prior
calls <- list(
  effect("hajek", trained ~ age + educ + factor(race)),
  effect("hajek-att", trained ~ age + I(age^2), link = "probit"),
  effect("regression", few),
  effect("ipwra", trained ~ educ + prior, outcome_terms = ~ age + prior, inverse_link = exp),
  effect("aipw", few, outcome = "employed", inverse_link = plogis),
  effect("aipw-att", few),
  effect("hajek", trained ~ prior, rows = subset(people, age < 40), weights = "weight", cluster = "site"),
  effect("aipw", course ~ prior),

  effect("hajek", trained ~ age * educ + I(age^2) + factor(race)),
  do.call(rbind, lapply(c("hajek-att", "hajek-atc", "overlap"), effect, few)),
  effect("hajek", few, weights = "weight", cluster = "site"),
  effect("hajek", few, outcome = "employed", odds_ratio = TRUE),
  effect("hajek", course ~ age + prior),
  effect("hajek", few),

  # The first two stand for calls with the learner. They use linear models, which suit this file.
  effect("aipw", all),
  effect("aipw-att", all),
  effect("aipw", all))

table <- do.call(rbind, Map(cbind, row = seq_along(calls), calls))
table[4:5] <- signif(table[4:5], 10)
write.csv(table, "src/test/resources/translations/expected.csv", row.names = FALSE, quote = FALSE)
