function offerPlan(finding, element) { return element; }
